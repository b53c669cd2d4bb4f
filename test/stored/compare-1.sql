-- A file as its first format had it. It must never be changed.
PRAGMA application_id = 1263424333; PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE kinset_comparison (description TEXT NOT NULL);
INSERT INTO kinset_comparison VALUES('{"created":"2026-12-23 08:17:36","user":"ops","findings":[],"warnings":[],"sources":[{"name":"a.csv","engine":"record file","selection":""},{"name":"b.csv","engine":"record file","selection":""}],"unpaired":[[],[]],"tables":[{"name":"a","labels":["a","b"],"columns":[{"name":"id","names":["id","id"],"declared":["BIGINT","BIGINT"],"status":"MATCH","type":{"kind":"integer","declared":"BIGINT"},"isLink":false,"changes":0},{"name":"amount","names":["amount","amount"],"declared":["DECIMAL(15,2)","DECIMAL(15,2)"],"status":"COMPARE","type":{"kind":"decimal","declared":"DECIMAL(15,2)","precision":15,"scale":2,"numbersAsText":true},"isLink":false,"changes":1}],"linkColumns":[],"counts":{"total":[2,2],"equal":1,"changed":1,"unmatched":[0,0],"duplicates":[0,0],"duplicateKeys":0,"related":null,"orphans":null},"hasEqualRows":true,"match":{"property":"unique","soft":true,"required":50,"acceptable":100,"attempts":0}}],"relationships":[]}');
CREATE TABLE IF NOT EXISTS "a" ("Chg","Src","kinset_flags","kinset_changed","id","amount");
INSERT INTO a VALUES('','12','eabn','',1,10.499999999999999999);
INSERT INTO a VALUES('D','1','1aDC','2',2,3);
INSERT INTO a VALUES('D','2','2bDC','2',2,4);
COMMIT;

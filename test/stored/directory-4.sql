-- A file as its fourth format had it. It must never be changed.
PRAGMA application_id = 1263424324; PRAGMA user_version = 4;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE definitions (kind TEXT NOT NULL, name TEXT NOT NULL, revision INTEGER NOT NULL, body TEXT NOT NULL,
     PRIMARY KEY (kind, name));
INSERT INTO definitions VALUES('reconciliation','sums',1,'{"kind":"reconciliation","name":"sums","owner":"ops","modified":"2026-12-23 08:17:35","sources":[{"open":"/srv/batch/a.csv","key":["id"],"items":{"a":"amount"}},{"open":"/srv/batch/b.csv","key":["id"],"items":{"b":"amount"}}],"rules":[{"name":"same","check":"a = b"}],"history":{"store":"all"}}');
CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, state TEXT NOT NULL, owner TEXT NOT NULL, request TEXT NOT NULL,
     process TEXT, started TEXT NOT NULL, ended TEXT, progress TEXT, outcome TEXT, stop_wanted INTEGER NOT NULL DEFAULT 0);
CREATE TABLE archives (path TEXT PRIMARY KEY, body TEXT NOT NULL);
CREATE TABLE archive_log (id INTEGER PRIMARY KEY, use TEXT NOT NULL, user TEXT NOT NULL, mode TEXT NOT NULL,
     file TEXT NOT NULL, started TEXT NOT NULL, ended TEXT, result TEXT);
CREATE TABLE entities (name TEXT PRIMARY KEY COLLATE NOCASE, revision INTEGER NOT NULL, shape TEXT NOT NULL);
INSERT INTO entities VALUES('sums',1,'{"key":["id"],"items":{"a":"amount","b":"amount"}}');
CREATE TABLE history (entity TEXT, key TEXT, cycle INTEGER, items TEXT NOT NULL, note TEXT NOT NULL, job TEXT NOT NULL,
     code INTEGER NOT NULL, first_run TEXT NOT NULL, last_run TEXT NOT NULL, reruns INTEGER NOT NULL, adjusted INTEGER NOT NULL,
     PRIMARY KEY (entity, key, cycle)) WITHOUT ROWID;
INSERT INTO history VALUES('sums','1',1000,'{"a":"10.50","b":"10.50"}','','sums',0,'2026-12-23 08:17:35','2026-12-23 08:17:35',0,0);
INSERT INTO history VALUES('sums','2',1000,'{"a":"3.00","b":"4.00"}','','sums',1000,'2026-12-23 08:17:35','2026-12-23 08:17:35',0,0);
CREATE TABLE step_runs (serial INTEGER PRIMARY KEY AUTOINCREMENT, step TEXT NOT NULL COLLATE NOCASE, phase TEXT NOT NULL,
     cycle INTEGER NOT NULL, body TEXT NOT NULL, UNIQUE (step, phase, cycle));
INSERT INTO step_runs VALUES(1,'p','capture',20261223001,'{"step":"p","phase":"capture","cycle":20261223001,"user":"ops","firstRun":"2026-12-23 08:17:36","lastRun":"2026-12-23 08:17:36","reruns":0,"returnCode":0,"checks":[{"check":"rerun","number":380,"result":"ok","setBy":"default","level":"fail","actual":"","expected":"","code":0,"text":"","advice":""}],"files":[{"item":"out","path":"/srv/batch/a.csv","identity":{"path":"/srv/batch/a.csv","modified":1798013855,"size":22,"records":3,"sha256":"7aae8f731a40e5552ec3dccac7c96411aa936e1d48a432e7741ab331b9bb3310"},"maxUses":1,"checks":[{"check":"present","number":305,"result":"ok","setBy":"default","level":"fail","actual":"","expected":"","code":0,"text":"","advice":""},{"check":"found","number":375,"result":"ok","setBy":"default","level":"fail","actual":"/srv/batch/a.csv","expected":"","code":0,"text":"","advice":""}]}]}');
INSERT INTO step_runs VALUES(2,'c','verify',20261223001,'{"step":"c","phase":"verify","cycle":20261223001,"user":"ops","firstRun":"2026-12-23 08:17:36","lastRun":"2026-12-23 08:17:36","reruns":0,"returnCode":0,"checks":[{"check":"rerun","number":380,"result":"ok","setBy":"default","level":"fail","actual":"","expected":"","code":0,"text":"","advice":""}],"files":[{"item":"out","path":"/srv/batch/a.csv","identity":{"path":"/srv/batch/a.csv","modified":1798013855,"size":22,"records":3,"sha256":"7aae8f731a40e5552ec3dccac7c96411aa936e1d48a432e7741ab331b9bb3310"},"origin":{"step":"p","item":"out","cycle":"20261223/001"},"checks":[{"check":"history","number":300,"result":"ok","setBy":"default","level":"fail","actual":"20261223/001","expected":"out of p","code":0,"text":"","advice":""},{"check":"present","number":305,"result":"ok","setBy":"default","level":"fail","actual":"","expected":"","code":0,"text":"","advice":""},{"check":"found","number":375,"result":"ok","setBy":"default","level":"fail","actual":"/srv/batch/a.csv","expected":"","code":0,"text":"","advice":""},{"check":"name","number":310,"result":"ok","setBy":"default","level":"fail","actual":"/srv/batch/a.csv","expected":"/srv/batch/a.csv","code":0,"text":"","advice":""},{"check":"date","number":320,"result":"ok","setBy":"default","level":"fail","actual":"2026-12-23","expected":"2026-12-23","code":0,"text":"","advice":""},{"check":"time","number":325,"result":"ok","setBy":"default","level":"fail","actual":"08:17:35","expected":"08:17:35","code":0,"text":"","advice":""},{"check":"content","number":335,"result":"ok","setBy":"default","level":"fail","actual":"22 bytes, SHA-256 7aae8f731a40e5552ec3dccac7c96411aa936e1d48a432e7741ab331b9bb3310","expected":"22 bytes, SHA-256 7aae8f731a40e5552ec3dccac7c96411aa936e1d48a432e7741ab331b9bb3310","code":0,"text":"","advice":""},{"check":"creator","number":340,"result":"ok","setBy":"default","level":"fail","actual":"p out","expected":"p out","code":0,"text":"","advice":""},{"check":"records","number":355,"result":"ok","setBy":"default","level":"fail","actual":"3","expected":"3","code":0,"text":"","advice":""},{"check":"uses","number":360,"result":"ok","setBy":"default","level":"fail","actual":"1","expected":"at most 1","code":0,"text":"","advice":""},{"check":"cycle-age","number":365,"result":"ok","setBy":"default","level":"fail","actual":"0","expected":"","code":0,"text":"","advice":""},{"check":"day-age","number":370,"result":"ok","setBy":"default","level":"fail","actual":"0","expected":"","code":0,"text":"","advice":""}]}]}');
CREATE TABLE step_files (sha256 TEXT, serial INTEGER, item TEXT, PRIMARY KEY (sha256, serial, item)) WITHOUT ROWID;
INSERT INTO step_files VALUES('7aae8f731a40e5552ec3dccac7c96411aa936e1d48a432e7741ab331b9bb3310',1,'out');
INSERT INTO step_files VALUES('7aae8f731a40e5552ec3dccac7c96411aa936e1d48a432e7741ab331b9bb3310',2,'out');
CREATE TABLE file_uses (file TEXT, user TEXT COLLATE NOCASE, cycle INTEGER, item TEXT, used TEXT NOT NULL,
     PRIMARY KEY (file, user, cycle, item)) WITHOUT ROWID;
INSERT INTO file_uses VALUES('p	20261223001	out	/srv/batch/a.csv	7aae8f731a40e5552ec3dccac7c96411aa936e1d48a432e7741ab331b9bb3310','c',20261223001,'out','2026-12-23 08:17:36');
CREATE TABLE job_starts (job TEXT PRIMARY KEY COLLATE NOCASE, serial INTEGER NOT NULL);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('jobs',3);
INSERT INTO sqlite_sequence VALUES('step_runs',2);
CREATE INDEX files_by_run ON step_files (serial);
CREATE INDEX uses_by_user ON file_uses (user, cycle);
COMMIT;

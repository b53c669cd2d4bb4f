-- A file as its first format had it. It must never be changed.
PRAGMA application_id = 1263424336; PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE countries (country TEXT PRIMARY KEY, rows INTEGER NOT NULL, loaded TEXT NOT NULL, states TEXT NOT NULL);
INSERT INTO countries VALUES('US',1,'2026-12-23 08:17:39','[["Massachusetts","MA"]]');
CREATE TABLE places (country TEXT, code_key TEXT, city_key TEXT, code TEXT, city TEXT, state TEXT, state_code TEXT,
    PRIMARY KEY (country, code_key, city, state)) WITHOUT ROWID;
INSERT INTO places VALUES('US','01001','agawam','01001','Agawam','Massachusetts','MA');
CREATE INDEX places_by_city ON places (country, city_key);
COMMIT;

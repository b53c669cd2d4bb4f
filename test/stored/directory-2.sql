-- A file as its second format had it. It must never be changed.
PRAGMA application_id = 1263424324; PRAGMA user_version = 2;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE definitions (kind TEXT NOT NULL, name TEXT NOT NULL, revision INTEGER NOT NULL, body TEXT NOT NULL,
     PRIMARY KEY (kind, name));
CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, state TEXT NOT NULL, owner TEXT NOT NULL, request TEXT NOT NULL,
     process TEXT, started TEXT NOT NULL, ended TEXT, progress TEXT, outcome TEXT, stop_wanted INTEGER NOT NULL DEFAULT 0);
CREATE TABLE archives (path TEXT PRIMARY KEY, body TEXT NOT NULL);
INSERT INTO archives VALUES('/srv/archives/2021.ka','{"path":"/srv/archives/2021.ka","id":"8781aba5-dd5d-400e-9616-2107c2f31c2b","stamp":"49152/1798008774031.0786","owner":"ops","created":"2026-12-23 06:52:54","source":"l.sqlite","group":"teams","description":"","retainedUntil":"forever","forDeletion":0,"tables":[{"name":"team","rows":2,"columns":[{"name":"id","hasNull":false,"range":[1,2]},{"name":"name","hasNull":false,"range":["blue","red"]}]}]}');
DELETE FROM sqlite_sequence;
COMMIT;

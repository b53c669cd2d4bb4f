-- A file as its first format had it. It must never be changed.
PRAGMA application_id = 1263424324; PRAGMA user_version = 1;
PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE definitions (kind TEXT NOT NULL, name TEXT NOT NULL, revision INTEGER NOT NULL, body TEXT NOT NULL,
     PRIMARY KEY (kind, name));
INSERT INTO definitions VALUES('key','main.note',1,'{"kind":"key","table":"main.note","owner":"ops","modified":"2026-12-21 17:26:31","columns":["about"]}');
INSERT INTO definitions VALUES('relationship','main.note.noted',1,'{"kind":"relationship","name":"noted","owner":"ops","modified":"2026-12-21 17:26:31","parent":"main.team","child":"main.note","match":[{"parent":"id","child":"about"}]}');
INSERT INTO definitions VALUES('access','LEAGUE',1,'{"kind":"access","name":"LEAGUE","owner":"ops","modified":"2026-12-21 17:26:31","start":"player","tables":[{"name":"player","where":"fee > 0"},{"name":"team"},{"name":"note"}],"relationships":[{"name":"player_team_id_fkey","parent":"team","child":"player","columns":"id = team_id"},{"name":"noted","parent":"team","child":"note","origin":"directory","columns":"id = about"}]}');
CREATE TABLE jobs (id INTEGER PRIMARY KEY AUTOINCREMENT, state TEXT NOT NULL, owner TEXT NOT NULL, request TEXT NOT NULL,
     process TEXT, started TEXT NOT NULL, ended TEXT, progress TEXT, outcome TEXT, stop_wanted INTEGER NOT NULL DEFAULT 0);
DELETE FROM sqlite_sequence;
COMMIT;

version: 1
utilities:
  RS: { name: Renew statistics, table: ANALYZE %TABLE, index: ANALYZE %INDEX }
  RO: { name: Reorganise, table: REINDEX %TABLE, index: REINDEX %INDEX, database: VACUUM }
  CK:
    name: Check tables and indexes
    onlyReads: true
    table: SELECT integrity_check AS problem FROM pragma_integrity_check('%TSNAME') WHERE integrity_check <> 'ok'
  CD:
    name: Check for orphans
    onlyReads: true
    table: SELECT '%TSNAME' AS name, count(*) AS orphans FROM pragma_foreign_key_check('%TSNAME')
  ST:
    name: Report space
    onlyReads: true
    table: SELECT name, pgsize AS bytes, unused FROM sqlite_schema JOIN dbstat USING (name) WHERE aggregate = 1 AND tbl_name = '%TSNAME'
  QU: { name: Checkpoint, database: PRAGMA wal_checkpoint(TRUNCATE) }
  IC:
    name: Back up the database
    shell: true
    onlyReads: true
    database: kinset maintain copy %SOURCE BACKUP.%FILE.D%DATE.T%TIME
  RC:
    name: Recover it from a backup
    shell: true
    destroys: true
    database: kinset maintain recover %SOURCE -- %BACKUP

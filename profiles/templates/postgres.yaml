version: 1
utilities:
  RS: { name: Renew statistics, table: ANALYZE %TABLE }
  RO: { name: Reorganise, table: VACUUM %TABLE; REINDEX TABLE %TABLE, index: REINDEX INDEX %INDEX }
  CK:
    name: Check indexes
    needs: amcheck
    onlyReads: true
    table: >-
      SELECT i.relname, bt_index_check(i.oid) FROM pg_index x JOIN pg_class i ON i.oid = indexrelid JOIN pg_am a ON a.oid = i.relam
      WHERE amname = 'btree' AND i.relkind = 'i' AND indisvalid AND indrelid = %QUOTED::regclass
  CD: { name: Check for orphans, onlyReads: true, table: '%ORPHANS' }
  ST:
    name: Report space
    onlyReads: true
    table: SELECT %QUOTED AS name, pg_table_size(%QUOTED::regclass) AS data, pg_indexes_size(%QUOTED::regclass) AS indexes
  QU: { name: Checkpoint, database: CHECKPOINT }
  IC:
    name: Back up the database
    shell: true
    onlyReads: true
    database: |
      pg_dump --no-password --format=custom --file=BACKUP.%FILE.part %CLIENT
      mv BACKUP.%FILE.part BACKUP.%FILE.D%DATE.T%TIME
      echo Wrote "$PWD"/BACKUP.%FILE.D%DATE.T%TIME
  RC:
    name: Recover it from a backup
    shell: true
    destroys: true
    database: pg_restore --no-password --clean --if-exists --single-transaction %CLIENT -- %BACKUP

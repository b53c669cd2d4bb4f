version: 1
utilities:
  RS: { name: Renew statistics, table: ANALYZE TABLE %TABLE }
  RO: { name: Reorganise, table: OPTIMIZE TABLE %TABLE }
  CK: { name: Check tables and indexes, onlyReads: true, table: CHECK TABLE %TABLE }
  CD: { name: Check for orphans, onlyReads: true, table: '%ORPHANS' }
  ST:
    name: Report space
    onlyReads: true
    table: >-
      SELECT table_name, data_length, index_length, data_free FROM information_schema.TABLES
      WHERE table_schema = DATABASE() AND table_name = '%TSNAME'
  QU: { name: Flush to disk, table: FLUSH TABLES %TABLE }
  IC:
    name: Back up the database
    shell: true
    onlyReads: true
    database: |
      %DUMPER %CLIENT --single-transaction --routines --events --hex-blob --result-file=BACKUP.%FILE.part -- %DBNAME
      mv BACKUP.%FILE.part BACKUP.%FILE.D%DATE.T%TIME
      echo Wrote "$PWD"/BACKUP.%FILE.D%DATE.T%TIME
      sql "SELECT CONCAT('A dump keeps six digits of the FLOAT ', table_name, '.', column_name) AS problem
        FROM information_schema.COLUMNS WHERE table_schema = DATABASE() AND data_type = 'float'"
  RC:
    name: Recover it from a backup
    shell: true
    destroys: true
    database: |
      tail -n 1 -- %BACKUP | grep -q '^-- Dump completed' || { echo %BACKUP is not a whole backup.; exit 2; }
      %LOADER %CLIENT --binary-mode --database=%DBNAME < %BACKUP

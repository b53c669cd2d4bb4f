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
    # pg_restore --clean fails on partitions and on newer tables, so all goes first, in the same transaction.
    database: |
      pg_restore --file=RECOVERY.%FILE.part -- %BACKUP || { rm -f RECOVERY.%FILE.part; exit 2; }
      psql --no-password --no-psqlrc --quiet --output=/dev/null --single-transaction --set=ON_ERROR_STOP=1 %CLIENT --command='
        SET client_min_messages = warning; SELECT lo_unlink(oid) FROM pg_largeobject_metadata;
        DO $$ DECLARE own text; BEGIN
          FOR own IN SELECT quote_ident(nspname) FROM pg_namespace WHERE nspname !~ $q$^pg_|^information_schema$q$
          LOOP EXECUTE $q$DROP SCHEMA $q$ || own || $q$ CASCADE$q$; END LOOP;
        END $$;
        CREATE SCHEMA public; GRANT USAGE ON SCHEMA public TO PUBLIC' --file=RECOVERY.%FILE.part || { rm RECOVERY.%FILE.part; exit 2; }
      rm RECOVERY.%FILE.part

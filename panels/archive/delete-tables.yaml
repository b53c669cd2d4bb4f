title: Marked tables
uses: [list, search, scroll]
help: Only the tables that have rows for deletion are here, since nothing can mark more.
commands:
  - { name: END, label: Apply, help: Goes back with these settings. }
columns:
  - { name: name, heading: Table, help: A table of the archive. }
  - { name: rows, heading: Marked, alignment: right, help: Its rows for deletion. }
  - {
      name: index,
      heading: Index,
      help: 'What the database has on the key: its primary key (DBPK), a unique index, one on a part of it, or none.',
    }
  - { name: deletes, heading: Delete, input: true, width: 1, help: N leaves its rows where they are. }
  - {
      name: method,
      heading: Method,
      input: true,
      width: 8,
      help: 'S scans the table, K looks up one key at a time, and K:n so many. Blank leaves it to kinset.',
    }

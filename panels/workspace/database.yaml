title: Open a database
uses: [scroll]
intro: Name a saved connection, a URL, a legacy table, or a SQLite, CSV or dBASE file. Blank lists the saved connections and the sample. FILE opens a file with a copybook.
help: This screen works on one database at a time. After SPLIT, the second screen can have another.
commands:
  - { name: FILE, help: 'Opens a record file, with its copybook, code page and framing.' }
fields:
  - name: address
    label: Database
    width: 200
    help: 'A name from option 0.5, postgres://user@host/database, mariadb://user@host/database, or a path. A file that does not exist is never created.'

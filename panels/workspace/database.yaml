title: Open a database
uses: [scroll]
intro: Name a saved connection, a URL or a SQLite file. Blank lists the saved connections and the sample.
help: This screen works on one database at a time. After SPLIT, the second screen can have another.
fields:
  - name: address
    label: Database
    width: 200
    help: 'A name from option 0.5, postgres://user@host/database, mariadb://user@host/database, or a path. A file that does not exist is never created.'

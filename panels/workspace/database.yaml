title: Open a database
uses: [scroll]
intro: Name a SQLite file. Leave the field blank for the sample database.
help: This screen works on one database at a time. After SPLIT, the second screen can have another.
fields:
  - name: address
    label: File
    width: 200
    help: The path of a SQLite file; ~ is your home folder. A file that does not exist is never created.

title: Browse an extract
uses: [scroll]
help: The file opens like a database, with its source's keys and relationships. Conditions are in SQLite's SQL.
fields:
  - name: file
    label: Extract file
    width: 54
    required: true
    remember: true
    help: A path; ~ is your home folder.

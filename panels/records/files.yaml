title: Files of the legacy tables
uses: [list, scroll]
intro: Type each table's file. = repeats the one above. END keeps them.
help: |
  In an access definition, a blank is the table's usual file. In a table map, every legacy destination needs a file, so that the usual one is never written by mistake; =S there takes the name of the source's file.
commands:
  - { name: END, label: Keep, help: Keeps the files. CANCEL leaves them as they were. }
fields:
  - {
      name: prefix,
      label: Folder,
      width: 50,
      help: 'It goes before each name that you type, unless that starts with / or ~.',
    }
columns:
  - { name: name, heading: Table, width: 28, help: The legacy table. }
  - {
      name: status,
      heading: Status,
      help: 'MISSING until it has a file, and new if that is not there yet. With table, the rows go to a table of the database.',
    }
  - { name: file, heading: File, input: true, help: Its file here. }

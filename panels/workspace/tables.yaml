title: Tables
uses: [select, list, search, scroll]
help: |
  The tables and views of the database. Put the cursor on one and press Enter, or type a line command beside it. When its session ends you are back here.
commands:
  - { name: BR, operands: table, help: Browses a table of the list. }
  - { name: ED, operands: table, help: Edits it. }
  - { name: BRS, operands: table, help: 'Browses it, with the selection criteria first.' }
  - { name: EDS, operands: table, help: 'Edits it, with the selection criteria first.' }
lineCommands:
  - { name: S, hint: Select, help: Opens the table. }
  - { name: BR, hint: Browse, help: Browses it. }
  - { name: ED, hint: Edit, help: Edits it. }
  - { name: BRS, help: 'Browses it, with the selection criteria first.' }
  - { name: EDS, help: 'Edits it, with the selection criteria first.' }
  - { name: L, help: "Shows a file's first record field by field." }
columns:
  - { name: name, heading: Name, help: The table or view. }
  - { name: kind, heading: Type, help: A view can be browsed and joined but not changed. }
  - name: rows
    heading: Rows
    alignment: right
    help: With ~ it is the database's estimate. Blank means that there is none, and that counting would take a while.
  - { name: key, heading: Key, width: 24, help: The primary key. }
  - { name: columns, heading: Columns, help: The columns in their order. }

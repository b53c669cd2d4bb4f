title: Create
uses: [list, search, scroll]
intro: CREATE ALL shows the SQL for what is selected, and then runs it.
help: |
  SELECT is missing and will be created; UNSEL is missing and will not. EXISTS is there, CHANGED is there with other columns, and CONFLICT has its name taken by something else. PENDING waits for its table.
commands:
  - { name: CREate, operands: ALL, help: 'Shows the SQL for the selected objects, to run or not.' }
  - name: DROP
    operands: ALL | EXIsts | CONflicts | CHAnged | CREated
    help: Drops the objects of a status, after a question. ALL spares the conflicts.
  - name: OUTput
    operands: '[file] [ALL] [UNSELected] [REPlace]'
    help: Saves the SQL for what is missing and selected. ALL adds what is there, and UNSELECTED what is not selected.
  - { name: SElect, operands: ALL, help: Selects all missing objects that are shown. }
  - { name: UNSelect, operands: ALL, help: Unselects all that are shown. }
  - {
      name: SHOW,
      operands: '[ALL | kind | status]',
      help: 'Shows only some, as with SHOW INDEXES or SHOW CONFLICTS.',
    }
  - name: GRAnt
    operands: privileges TO users
    help: 'Shows the SQL that grants these on the tables and views that are there, to run or not: GRANT SELECT, INSERT TO tester.'
lineCommands:
  - { name: S, block: SS, count: lines, hint: Select, help: Selects it. }
  - { name: U, block: UU, count: lines, hint: Unselect, help: Unselects it. }
  - { name: I, hint: SQL, help: 'Shows its SQL, and what could not be kept.' }
  - { name: CR, help: Creates it now. }
  - { name: CRA, help: Creates a table with its selected objects. }
  - { name: DR, help: Drops it. }
  - { name: DRA, help: Drops a table with its objects. }
  - { name: DB2, help: Moves a key or relationship to the database. }
  - { name: OPT, help: Moves it to the directory. }
columns:
  - name: name
    heading: Name
    input: true
    help: Type over the name of an index or a relationship to change it.
  - { name: status, heading: Status, help: How it stands in the destination. }
  - { name: kind, heading: Kind, help: What it is. }
  - { name: table, heading: Of, width: 16, help: The table that it belongs to. }
  - { name: place, heading: In, help: Whether it goes into the database or the directory. }
  - { name: notes, heading: '!', help: Something about it cannot be kept as it was. I says what. }

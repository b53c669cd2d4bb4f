title: Archives
uses: [select, list, search, scroll]
help: The archives that the directory knows, the newest first. A search opens only those whose ranges of values could match.
commands:
  - {
      name: SEArch,
      help: 'Counts the rows that meet a condition in each archive. R then starts with that condition.',
    }
  - { name: IMPort, operands: file, help: 'Verifies an archive from elsewhere, and registers it.' }
lineCommands:
  - { name: B, hint: Browse, help: Opens it like a database. }
  - { name: R, hint: Restore, help: Puts its rows back. }
  - { name: V, hint: Verify, help: Checks that it is whole. }
  - { name: I, hint: Info, help: 'Shows its origin, its retention and its tables.' }
  - { name: D, help: 'Removes its entry, and its file if you say so.' }
columns:
  - { name: name, heading: File, help: 'Its name. I shows its folder.' }
  - { name: created, heading: Created, help: The day on which it was written. }
  - { name: rows, heading: Rows, alignment: right, help: In all its tables. }
  - name: status
    heading: Status
    help: 'After a search, FND with the number of rows, NF for none, or SKIP if it lacks the table or a column. UNK is a file that is missing or cannot be read.'
  - { name: group, heading: Group, help: Its label. }
  - { name: description, heading: Description, help: What it was said to be. }

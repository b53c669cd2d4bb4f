title: Archives
uses: [select, list, search, scroll]
help: The archives that the directory knows, the newest first. A search opens only those whose indexes and ranges cannot tell.
commands:
  - {
      name: SEArch,
      operands: '[ALL]',
      help: 'Counts the rows that meet a condition in the tagged archives, or in all. B and R then start with that condition.',
    }
  - { name: FILter, help: 'Lists only some archives: by name, date, table, collection or saved results.' }
  - { name: IMPort, operands: file, help: 'Verifies an archive from elsewhere, and registers it.' }
  - {
      name: SAVE,
      operands: 'file [REPlace]',
      help: Writes the paths of those in which the search found rows.,
    }
  - { name: DETail, operands: '[ON | OFF]', help: 'Shows owner, security, retention and source.' }
  - {
      name: HIDe,
      operands: '[FND | NF | UNK | SKIP | DEL]',
      help: 'Hides those of a status or, alone, NF, SKIP and DEL.',
    }
  - { name: SHOW, operands: '[status | ALL]', help: Shows them again. }
  - { name: REFresh, help: Reads the directory again. }
lineCommands:
  - { name: B, hint: Browse, help: Opens it like a database. }
  - { name: R, hint: Restore, help: Puts its rows back. }
  - { name: S, block: SS, help: Searches it. }
  - { name: V, hint: Verify, help: Checks that it is whole. }
  - { name: I, hint: Info, help: 'Shows its origin, retention, tables and indexes.' }
  - { name: REP, help: Shows it as a report. }
  - { name: AD, help: Shows its access definition. }
  - { name: AT, help: 'Changes its group, description, security and retention.' }
  - { name: U, help: Changes its indexes. }
  - { name: T, block: TT, count: lines, help: Tags it for SEARCH. }
  - { name: CLR, count: lines, help: Clears its tag and its status. }
  - { name: D, help: 'Removes its entry, and its file if you say so.' }
columns:
  - { name: name, heading: File, help: 'Its name. I shows its folder.' }
  - { name: created, heading: Created, help: The day on which it was written. }
  - { name: rows, heading: Rows, alignment: right, help: In all its tables. }
  - name: status
    heading: Status
    help: 'After a search, FND with the number of rows, NF for none, or SKIP if it lacks the table or a column. UNK is a file that is missing, or of which the indexes cannot tell. DEL has been removed.'
  - { name: group, heading: Group, help: Its label. }
  - { name: description, heading: Description, help: What it was said to be. }
  - { name: owner, heading: Owner, help: Who registered it. }
  - {
      name: security,
      heading: Security,
      help: 'Whether others may change its entry, only use it, or neither.',
    }
  - { name: retention, heading: Retained, help: The last day on which it must be kept. }
  - { name: source, heading: Source, help: The database that it came from. }

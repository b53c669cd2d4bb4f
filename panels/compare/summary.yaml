title: Comparison
uses: [list, select, search, scroll]
help: |
  Two figures with a slash between are for source 1 and source 2. In each source, rows = unmatched + equal + D.
commands:
  - { name: REPort, help: Prints all tables. }
  - { name: NOTes, help: Shows what was left out or not compared exactly. }
lineCommands:
  - { name: S, hint: Browse, help: Shows its rows. }
  - { name: C, hint: Changes, help: 'Shows only the rows that differ, or that are flagged.' }
  - { name: I, hint: Info, help: 'Shows its columns with their counts of changes, and its relationships.' }
  - { name: R, hint: Report, help: Prints this table. }
columns:
  - { name: name, heading: Table, help: 'Its name in source 1, and in source 2 if that is another.' }
  - { name: total, heading: Rows, alignment: right, help: All its rows. }
  - { name: unmatched, heading: Unmatched, alignment: right, help: Rows without a partner. }
  - { name: equal, heading: Equal, alignment: right, help: Pairs that are equal. }
  - { name: changed, heading: D, alignment: right, help: Pairs with a direct change. }
  - { name: related, heading: R, alignment: right, help: Rows with a change somewhere below them. }
  - {
      name: orphans,
      heading: Orphans,
      alignment: right,
      help: Rows whose parent is missing in their own source.,
    }
  - { name: duplicates, heading: Dups, alignment: right, help: Rows whose key is not unique. }

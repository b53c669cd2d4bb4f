title: Compare
extends: editor/editor
onlyReads: true
without:
  [WHERE, SELECTION, SQL, REPORT, LAYOUT, LIST, CREATE, RESTART, CAPS, AUTOCOMMIT, HIDE, COMMIT, ROLLBACK]
help: |
  Src says where a line is from: 1, 2, or 12 for a row that is equal in both. A pair that differs takes two lines, and > marks each value that does. A column that only one source has starts with its number.

  Chg is D for a direct change, R for a change somewhere below the row, and U for an orphan or a pair that is related to other rows. / | \ bracket the rows of a key that should be unique.

  FIND, ONLY and EXCLUDE take a value, a flag, or both. Flags: CHG (or NCOM), any change; COMmon (or NCHG), none; Dir, Rel, and DR for both; UNMatched, S1Unmatched, S2Unmatched; S1 or S2, lines of only that source; S1* or S2*, with the equal ones; S12; DUP; ORPhans; RKD, a relationship's column changed; UNUsual, ORP or RKD.
lineCommands:
  - { name: I, hint: Changes below, help: Names the tables that hold its related changes. }
commands:
  - { name: FLIP, operands: '[S1 | S2]', help: Shows the other source's names. }
  - {
      name: INFO,
      operands: '[table]',
      help: 'Shows its columns with their counts of changes, and its relationships.',
    }
  - {
      name: Find,
      operands: '[NEXt | PREv | FIRst | LASt | ALL] [flag] [IN column] [value]',
      help: Puts the cursor on a line that has them.,
    }
  - { name: ONLY, operands: '[flag] [IN column] [value]', help: Excludes all lines but those that have them. }
  - { name: END, help: Goes back to the summary. }

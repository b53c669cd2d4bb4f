title: SQL result
extends: editor/editor
help: |
  The rows of one statement. They are a private copy, so WHERE, SORT, FIND, STATS and EXPORT work on them without running the statement again; conditions here are in SQLite's SQL.
commands:
  - { name: PPRINT, operands: '[file] [REPlace]', help: Writes the rows on this page to a text file. }
  - { name: QPRINT, operands: '[file] [REPlace]', help: Writes all the rows to a text file. }
  - { name: END, help: Goes on to the next statement. }
  - { name: CANcel, early: true, help: 'Stops the script, if any of it is left, and rolls it back.' }

title: Modes of the tables
uses: [settings, list, search, scroll]
intro: I insert, U update, B both, S skip. Blank is the mode of the whole run.
help: A table that is skipped is neither created, emptied nor loaded.
columns:
  - { name: name, heading: Table, help: A table of the file. }
  - { name: rows, heading: Rows, alignment: right, help: How many the file has. }
  - { name: mode, heading: Mode, input: true, width: 1, help: What to do with its rows. }

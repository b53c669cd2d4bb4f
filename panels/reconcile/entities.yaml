title: History
uses: [select, list, search, scroll]
help: What reconciliations have stored. An entity is the history that one or several of them share.
commands:
  - { name: RELoad, help: Stores the rows of an unloaded file. }
lineCommands:
  - { name: S, hint: Browse, help: Opens its rows. }
  - { name: F, hint: Filter, help: Opens some of its rows. }
  - { name: A, hint: Aging, help: Counts and adds up its keys by their ages. }
  - { name: 'Y', help: Lists its cycles. }
  - { name: D, hint: Delete, help: 'Deletes rows, after a question.' }
  - { name: C, help: Copies rows to another entity. }
  - { name: U, help: Unloads rows to a file that RELOAD reads. }
  - { name: E, help: Exports rows as CSV or JSON Lines. }
columns:
  - { name: name, heading: Entity, help: Usually the name of its job. }
  - { name: cycles, heading: Cycles, alignment: right, help: How many it has. }
  - { name: newest, heading: Newest, help: The last cycle and run. }
  - { name: keys, heading: Keys, alignment: right, help: In that cycle. }
  - { name: failed, heading: Failed, alignment: right, help: Of those keys. }

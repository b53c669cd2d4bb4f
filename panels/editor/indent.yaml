title: Joined tables
popUp: true
uses: [select, list, search, scroll]
help: Every table of the session, under the one that it is joined to. Choosing one switches to its branch.
lineCommands:
  - { name: S, hint: Switch, help: Shows the branch that holds this table. }
columns:
  - { name: tree, heading: Table, help: 'P: is a parent of the table above it, and C: a child.' }
  - { name: level, heading: Level, help: '* marks the tables that are showing.' }
  - { name: stacked, heading: Stack, help: Stkd means that it shares its level with other tables. }
  - { name: relationship, heading: Relationship, help: The relationship that it is joined by. }

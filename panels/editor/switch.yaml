title: Switch to
popUp: true
asks: true
uses: [select, list, search, scroll]
help: The tables that are stacked under one row. The one that you choose is shown, with whatever is joined to it.
lineCommands:
  - { name: S, hint: Switch, help: Shows this table. }
columns:
  - { name: name, heading: Table, help: The stacked table. }
  - { name: level, heading: Level, help: '* marks the one that is showing.' }
  - { name: relationship, heading: Relationship, help: The relationship that it is joined by. }

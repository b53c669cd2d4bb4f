title: Choose the record
popUp: true
uses: [select, list, scroll]
help: The copybook has several level 1 records, and a table has one.
lineCommands:
  - { name: S, hint: Select, help: Takes this one. }
columns:
  - { name: name, heading: Record, help: Its name. }

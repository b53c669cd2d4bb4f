title: Choose tables
popUp: true
asks: true
uses: [select, list, search, scroll]
help: Put the cursor on one and press Enter, or type S beside several.
lineCommands:
  - { name: S, block: SS, count: lines, hint: Select, help: Chooses the table. }
columns:
  - { name: name, heading: Name, help: The table or view. }
  - { name: kind, heading: Type, help: Whether it is a table or a view. }
  - { name: key, heading: Key, help: 'Its primary key, from the database or the directory.' }

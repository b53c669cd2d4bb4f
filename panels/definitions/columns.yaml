title: Columns
popUp: true
asks: true
uses: [select, list, search, scroll]
help: The columns that you select fill the empty places of their side, from the top.
lineCommands:
  - { name: S, hint: Select, help: Chooses the column. }
columns:
  - { name: name, heading: Column, help: Its name. }
  - { name: type, heading: Type, help: 'Its type, with :N if it may be NULL.' }

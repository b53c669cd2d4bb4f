title: Unique indexes
popUp: true
asks: true
uses: [select, list, search, scroll]
help: The columns of the index that you choose replace those of the key.
lineCommands:
  - { name: S, hint: Select, help: Makes it the key. }
columns:
  - { name: name, heading: Index, help: Its name. }
  - { name: columns, heading: Columns, help: Its columns in their order. }

title: Mark columns
uses: [list, search, scroll]
help: 'The columns of the source, with their first values.'
lineCommands:
  - { name: K, hint: Key, help: Adds it to the key. }
  - { name: I, hint: Item, help: Makes it an item of the same name. }
  - { name: U, hint: Unmark, help: Takes its mark away. }
columns:
  - { name: name, heading: Column, help: Its name. }
  - { name: use, heading: Use, help: What it is marked as. }
  - { name: values, heading: First values, help: From the first records. }

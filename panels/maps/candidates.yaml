title: Column maps
popUp: true
uses: [select, list, search, scroll]
help: FULL was made for this very table, and TABLE for one of its name in another schema.
lineCommands:
  - { name: S, hint: Choose, help: Chooses it. }
columns:
  - { name: name, heading: Name, help: A saved column map. }
  - { name: source, heading: Source, help: How well its source table fits. }
  - { name: destination, heading: Destination, help: How well its destination fits. }
  - { name: description, heading: Description, help: What its owner says of it. }

title: Choose a definition
popUp: true
asks: true
uses: [select, list, search, scroll]
help: Put the cursor on one and press Enter.
lineCommands:
  - { name: S, hint: Select, help: Chooses it. }
columns:
  - { name: name, heading: Name, help: The definition. }
  - { name: description, heading: Description, help: What its owner says of it. }
  - { name: summary, heading: Has, width: 24, help: What it comes to. }

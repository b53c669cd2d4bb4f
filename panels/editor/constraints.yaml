title: Constraints
popUp: true
uses: [select, list, search, scroll]
help: The rules that the database holds this table's rows to.
lineCommands:
  - { name: S, hint: Show, help: Shows the constraint's whole text. }
columns:
  - { name: name, heading: Name, help: Its name; kinset makes one up where the database has none. }
  - { name: kind, heading: Kind, help: 'Primary key, unique, foreign key or check.' }
  - { name: text, heading: Text, help: As it was declared. }

title: Choose
popUp: true
uses: [select, list, search, scroll]
help: The formats that fit the column, or the rules of the rule table.
lineCommands:
  - { name: S, hint: Choose, help: Chooses it. }
columns:
  - { name: name, heading: Name, help: What to type. }
  - { name: meaning, heading: Such as, help: What it comes to. }

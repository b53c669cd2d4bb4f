title: Line commands
popUp: true
asks: true
uses: [select, list, search, scroll]
help: The line commands of the panel behind. The one that you choose is run on the line where you typed the slash.
lineCommands:
  - { name: S, hint: Select, help: Runs this line command. }
columns:
  - { name: name, heading: Name, help: What to type in a Cmd field. }
  - { name: forms, heading: Forms, help: 'With a number, and as the two ends of a block.' }
  - { name: help, heading: What it does, help: Its effect. }

title: Last commands
uses: [list, search, scroll]
help: The newest comes first.
lineCommands:
  - { name: E, hint: Execute, help: Runs it again. }
  - { name: S, hint: Syntax, help: Shows its syntax. }
  - { name: D, hint: Delete, block: DD, count: lines, help: Takes it off the list. }
columns:
  - { name: name, heading: Command, help: As it was typed. }

title: Definitions
intro: NEW and a name makes one.
extends: definitions/list
help: The definitions of one kind. The list format under option 0.1 chooses the columns.
lineCommands:
  - { name: G, hint: Go, help: Runs it. }

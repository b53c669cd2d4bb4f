title: Reconciliation
uses: [parts, list, search, scroll]
intro: ADD SOURCE or ADD RULE adds a part. Also RUN, CHECK, SETTINGS and YAML.
help: |
  Add a source for each side, mark its key and its items with M, and add a rule that compares the items. An item needs a line of its own only for a calculation, history or other settings.

  Paths that are not absolute count from the folder of the directory. Selection groups, lookups and report layouts are written under YAML.
commands:
  - { name: ADD, operands: 'Source | Item | RUle | Message | REport | Level | Table', help: Adds a part. }
  - { name: CHEck, help: 'Opens each source, and checks all names and types. No record is read.' }
  - { name: RUN, help: 'Saves it, and goes to the run panel.' }
lineCommands:
  - { name: M, hint: Mark, help: 'Shows a sample of a source, on which to mark its key and items.' }
columns:
  - { name: kind, heading: Part, help: What kind of part it is. }
  - { name: name, heading: Name, width: 24, help: What it is called. }
  - { name: summary, heading: Has, help: Its settings. }

title: Choose
popUp: true
uses: [select, list, search, scroll]
help: S beside a line takes it.
lineCommands:
  - { name: S, block: SS, hint: Select, help: Takes it. }
columns:
  - { name: name, heading: Name, help: What it is called. }
  - { name: meaning, heading: What it is, help: What it stands for. }

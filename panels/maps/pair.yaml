title: Pair
popUp: true
uses: [settings, list, search, scroll]
help: The numbers are in the editor's # column.
columns:
  - { name: name, heading: Name, help: What a line can be paired with. }
  - { name: number, heading: Num, input: true, width: 12, help: The line that gets it. }
  - { name: type, heading: Type, help: Its type. }
  - { name: line, heading: For, help: The name on that line. }

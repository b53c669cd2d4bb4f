title: Orphans
uses: [select, list, search, scroll]
help: An orphan is a child that refers to a parent which is not there. A child with NULL in the reference is none.
lineCommands:
  - { name: I, hint: Inspect, help: Shows the relationship's tables and columns. }
columns:
  - { name: name, heading: Relationship, help: Its name. }
  - { name: child, heading: Child, help: The table and columns that refer. }
  - { name: parent, heading: Parent, help: The table that is referred to. }
  - { name: orphans, heading: Orphans, alignment: right, help: How many children have no parent. }

title: Relationships
popUp: true
uses: [list, select, scroll]
help: A change in the child marks the parent that the chosen relationship leads to. END chooses none.
lineCommands:
  - { name: S, hint: Select, help: Follows this one. }
columns:
  - { name: name, heading: Relationship, help: Its name in its source. }
  - { name: source, heading: Src, help: The source that has it. * is both. }
  - { name: columns, heading: Child columns, help: What refers to the parent. }
  - { name: origin, heading: From, help: A foreign key or the directory. }

title: Proposed relationships
uses: [select, list, search, scroll]
intro: These look like references, by their names, types and values. Nothing is saved until you accept it.
help: Up to 200 distinct values from a column's first 2,000 rows were looked for in the parent. Small numbers fit almost any key, so they count only with a name that agrees.
commands:
  - { name: ACCept, operands: ALL, help: Saves every proposal in the directory. }
lineCommands:
  - { name: S, block: SS, count: lines, hint: Accept, help: Saves it in the directory. }
  - { name: E, hint: Edit, help: 'Opens it first, to check or change.' }
columns:
  - { name: name, heading: Child, help: The table and columns that seem to refer. }
  - { name: parent, heading: Parent, help: The table whose key they fit. }
  - { name: naming, heading: Names, help: How the names agree. A role is a word such as manager. }
  - { name: found, heading: Found, alignment: right, help: How many of the sampled values the parent has. }
  - { name: state, heading: Saved, help: Y once it is accepted. }

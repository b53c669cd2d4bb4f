title: Relationships
uses: [list, search, scroll]
intro: 'Q1: take the parent of each child? Q2: take the other children of a parent that came only for that reason?'
help: |
  A selected relationship is always followed down, from the rows that were asked for to their children. Q1 also follows it up, so that no child is without its parent. Q2 then goes down again from such parents, which can take in far more.
commands:
  - { name: USE, operands: NEW | ALL, help: 'Selects the new relationships, or all.' }
  - { name: UNSelect, operands: '[ALL | NEW]', help: 'Unselects all relationships, or the new ones.' }
  - { name: ACM, operands: '[name]', help: Sets how a relationship's rows are looked for. }
  - { name: DELete, help: Drops all that are unknown. }
  - { name: CREate, operands: PRImary | RELationship, help: Adds a key or a relationship to the directory. }
  - { name: QUES1, operands: Yes | No, help: Sets Q1 on every line. }
  - { name: QUES2, operands: Yes | No, help: Sets Q2 on every line. }
  - name: SHOW
    operands: STEps | INDexes
    help: 'Says how the definition would be traversed, or how well indexes serve that.'
  - { name: END, label: Apply, help: Keeps these settings and goes back. CANCEL goes back without them. }
lineCommands:
  - { name: S, block: SS, count: lines, hint: Select, help: Follows the relationship. }
  - { name: U, block: UU, count: lines, hint: Unselect, help: Does not follow it. }
  - { name: I, help: Shows its tables and columns. }
  - { name: ACM, help: Sets how its rows are looked for. }
  - { name: D, help: Drops one that is unknown. }
columns:
  - { name: name, heading: Name, help: A * marks two tables that have several relationships. }
  - name: status
    heading: Status
    help: NEW has not been decided on. UNKNWN is in the definition but not in this database.
  - { name: q1, heading: Q1, input: true, width: 1, help: Y takes the parent of every child that is taken. }
  - name: q2
    heading: Q2
    input: true
    width: 1
    help: Y takes the children of a row that was itself taken only as a parent.
  - name: childLimit
    heading: Limit
    input: true
    width: 5
    help: The most children for each parent. 0 follows the relationship only upward.
  - { name: parent, heading: Parent, help: The table that is referred to. }
  - { name: child, heading: Child, help: The table that refers to it. }
  - { name: origin, heading: In, help: 'Whether it is a foreign key in the database, or in the directory.' }

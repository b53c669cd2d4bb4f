title: Join
popUp: true
asks: true
uses: [select, list, search, scroll]
help: |
  The ways from this table to others. Put the cursor on one and press Enter, or type S beside several to stack them.
fields:
  - name: scope
    label: List
    type: choice
    choices: { '1': related tables, '2': all tables, '3': views }
    help: Choosing a table that is not related defines a relationship. A view is related through the key columns that it shows.
lineCommands:
  - { name: S, hint: Join, help: Joins the table. }
  - { name: I, hint: Inspect, help: Shows the relationship's columns and rules. }
columns:
  - { name: name, heading: Table, help: The table to join. }
  - name: role
    heading: Is
    help: 'A parent is the one row that this row refers to; children are the rows that refer to it.'
  - { name: columns, heading: By, help: The child's columns that refer to the parent. }
  - { name: source, heading: Source, help: Where the relationship comes from. }
  - { name: relationship, heading: Name, help: The relationship's name. }

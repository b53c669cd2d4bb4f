title: Diagram
uses: [scroll]
help: |
  The table in the box refers to the parents above it, and the children below refer to it. Each count is of the rows related to the current row. Put the cursor on a table and press Enter to join it.
lineCommands:
  - { name: J, hint: Join, help: Joins the table. }
  - { name: S, help: The same as J. }
  - { name: I, hint: Inspect, help: Shows the relationship's columns and rules. }

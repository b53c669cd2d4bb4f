title: Point and shoot
extends: editor/editor
help: |
  Select the start rows for an extract. They are flagged S. Joins, criteria and searches help you to find them, and are not kept.
commands:
  - name: SElection
    operands: '[table] | RELated [NEXt | PREv | FIRst | LASt] [EX | NX] [IN column] [ALL] value'
    help: Sets criteria column by column. SELECT RELATED selects the start rows that have a value, as FIND would find them.
  - name: UNSelect
    operands: 'RELated [NEXt | PREv | FIRst | LASt] [EX | NX] [IN column] [ALL] value'
    help: Unselects the start rows that have a value.
  - { name: END, label: Keep, help: Keeps the list of selected rows. }
  - { name: CANcel, early: true, help: Leaves the list as it was. }
lineCommands:
  - { name: SR, block: SSR, count: lines, hint: Select, help: Selects rows of the start table. }
  - { name: UR, block: UUR, count: lines, hint: Unselect, help: Unselects them. }

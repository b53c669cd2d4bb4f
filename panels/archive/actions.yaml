title: Actions
uses: [list, search, scroll]
help: An action is one SQL statement or CALL that runs at a point of an archive, a delete or a restore. In a table map, an empty statement turns the definition's off.
lineCommands:
  - { name: S, hint: Edit, help: Edits its statement. }
  - { name: CLR, hint: Clear, help: Removes its statement. }
  - { name: INF, help: Says which events share its statement. }
columns:
  - { name: name, heading: Event, help: When it runs. }
  - {
      name: active,
      heading: Active,
      help: "Y with a statement. In a table map, AD if the definition's holds, and OFF if that is turned off.",
    }
  - { name: shared, heading: Shr, help: Y if another event has the same statement. }
  - { name: statement, heading: Statement, width: 24, help: How its SQL begins. }

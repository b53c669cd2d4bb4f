title: The row has changed
popUp: true
asks: true
uses: [scroll]
intro: |
  Enter   writes your change over theirs     ALL     does so for every row
  END     leaves the row as they have it     CANCEL  does so for every row
  QUIT    ends the session and rolls back what is not committed
help: |
  Before each change kinset compares the row with what it fetched. Overwriting sets only the columns that you changed, and puts a deleted row back.
commands:
  - { name: ALL, help: Overwrites this row and any others in conflict. }
  - { name: END, label: Skip, help: Leaves this row as the other user has it. }
  - { name: CANcel, help: 'Leaves all rows in conflict as they are, and changes the rest.' }
  - { name: QUIT, help: Ends the session without committing. }

title: The row keeps changing
popUp: true
asks: true
uses: [scroll]
intro: Type QUIT. It ends the session and rolls back what is not committed.
help: Someone changed the row again while you were being asked, so no answer would be about the row as it is.
commands:
  - { name: QUIT, help: Ends the session without committing. }

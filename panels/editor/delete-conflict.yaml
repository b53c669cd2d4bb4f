title: The row has changed
popUp: true
asks: true
uses: [scroll]
intro: |
  Enter   deletes it all the same
  END     leaves it
  QUIT    ends the session and rolls back what is not committed
help: The row that you are deleting is no longer as you fetched it.
commands:
  - { name: END, label: Skip, help: Leaves the row. }
  - { name: QUIT, help: Ends the session without committing. }

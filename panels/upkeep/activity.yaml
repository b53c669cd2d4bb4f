title: Activity
uses: [list, search, scroll]
help: 'The other sessions of the server, as far as your rights let you see them.'
commands:
  - { name: REFresh, help: Reads the list again. }
lineCommands:
  - { name: S, hint: Show, help: Shows all of its statement. }
  - { name: C, hint: Cancel, help: 'Stops its statement, after a question. An idle session is ended.' }
  - { name: K, hint: End, help: 'Ends the session, after a question.' }
columns:
  - { name: id, heading: Id, alignment: right, help: "The server's number for it." }
  - { name: user, heading: User, width: 10, help: Who it is. }
  - { name: database, heading: Database, width: 12, help: Which it uses. }
  - { name: state, heading: State, width: 19, help: What it is doing. }
  - { name: seconds, heading: Secs, alignment: right, help: For how long. }
  - { name: statement, heading: Statement, help: The last that it sent. }

title: Lock waits
uses: [list, search, scroll]
help: 'Each session that waits for a lock, and the one that holds it. C and K act on the blocker.'
commands:
  - { name: REFresh, help: Reads the list again. }
lineCommands:
  - { name: S, hint: Show, help: Shows all of the wait. }
  - {
      name: C,
      hint: Cancel the blocker,
      help: "Stops the blocker's statement, after a question. An idle one is ended.",
    }
  - { name: K, help: "Ends the blocker's session, after a question." }
columns:
  - { name: waiting, heading: Waiting, alignment: right, help: The session that waits. }
  - { name: seconds, heading: Secs, alignment: right, help: For how long. }
  - { name: blocker, heading: Blocker, alignment: right, help: The session that holds the lock. }
  - { name: blockerUser, heading: Its user, width: 10, help: Who that is. }
  - { name: blockerState, heading: Its state, width: 19, help: What that is doing. }
  - { name: statement, heading: Waiting statement, help: What the first has sent. }

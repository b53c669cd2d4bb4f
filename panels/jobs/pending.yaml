title: Retry and restart
uses: [select, list, search, scroll]
help: Jobs that have something left to do, the oldest first. A restart goes on after the last commit; a retry takes only the discards.
commands:
  - { name: ALL, help: "Lists everyone's jobs, in a shared directory." }
  - { name: USER, help: Lists only yours. }
lineCommands:
  - { name: S, hint: Run, help: 'Restarts it, or retries its discards.' }
  - { name: I, hint: Report, help: Shows its report. }
  - { name: B, help: Browses its discards. }
  - { name: D, hint: Drop, help: Forgets it. }
columns:
  - { name: name, heading: Job, alignment: right, help: Its number. }
  - { name: kind, heading: Kind, help: The process. }
  - { name: state, heading: State, help: INVALID means that its file has changed. }
  - { name: started, heading: Started, help: When it first began. }
  - { name: what, heading: What, help: Its source and where the rows go. }

title: Jobs
uses: [select, list, search, scroll]
help: Processes from panels and from the shell, the newest first. The last 200 that have nothing left to do are kept.
commands:
  - { name: ALL, help: "Lists everyone's jobs, in a shared directory." }
  - { name: USER, help: Lists only yours. }
lineCommands:
  - { name: S, hint: Show, help: Shows its progress or its report. }
  - { name: C, hint: Cancel, help: Stops it. What it has committed stays. }
  - { name: R, hint: Restart, help: 'Restarts it, or retries its discards.' }
  - { name: B, help: "Browses an extract's file, or an insert's discards." }
  - { name: D, help: Forgets it. }
columns:
  - { name: name, heading: Job, alignment: right, help: Its number. }
  - { name: kind, heading: Kind, help: The process. }
  - name: state
    heading: State
    help: RESTART and RETRY say what R would do. INVALID means that its file has changed.
  - { name: started, heading: Started, help: When it first began. }
  - { name: what, heading: What, help: Its source and where the rows go. }

title: Job
uses: [scroll]
help: A job runs in a process of its own, so it goes on when you leave this panel or kinset. Option J lists it.
commands:
  - { name: STOP, help: Cancels the job. What it has committed stays. }
  - name: BROwse
    operands: '[ALL]'
    help: "Opens an extract's file, or an insert's discards; with ALL, every row and what became of it."
  - { name: RESTART, help: Goes on after the last commit. }
  - { name: RETRY, help: Tries the discarded rows again. }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }

title: Job
uses: [scroll]
help: A job runs in a process of its own, so it goes on when you leave this panel or kinset. Option J lists it.
commands:
  - { name: STOP, help: Cancels the job. What it has committed stays. }
  - name: BROwse
    operands: '[ALL | ERRors]'
    help: 'Opens the file that it wrote, or with ERRORS its discards. ALL shows what became of each row of an insert.'
  - { name: REPort, help: Shows the reports that a reconciliation printed. }
  - { name: RESTART, help: Goes on after the last commit. }
  - { name: RETRY, help: Tries the discarded rows again. }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }

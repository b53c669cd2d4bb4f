title: List runs
uses: [scroll]
help: Blank fields let every run pass.
fields:
  - { name: steps, label: Steps, help: 'A step, a job, or a pattern with %.' }
  - { name: from, label: From cycle, width: 14, help: The first cycle. }
  - { name: through, label: Through cycle, width: 14, help: The last cycle. }
  - { name: since, label: Run from, width: 10, hint: YYYY-MM-DD, help: That day counts. }
  - { name: until, label: Run up to, width: 10, hint: YYYY-MM-DD, help: That day counts. }
  - {
      name: exceptions,
      label: Only exceptions,
      type: switch,
      default: 'N',
      help: Y leaves out the runs that had none.,
    }
  - {
      name: detail,
      label: Detail,
      type: switch,
      default: 'N',
      help: 'Y adds their files, exceptions and uses.',
    }

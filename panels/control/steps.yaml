title: Controlled steps
uses: [select, list, search, scroll]
help: 'Each step that has history, with its newest run.'
lineCommands:
  - { name: S, hint: Cycles, help: Lists its cycles. }
  - { name: D, hint: Delete, help: Deletes a range of its cycles. }
columns:
  - { name: name, heading: Step, help: Its name. }
  - { name: cycle, heading: Cycle, help: The newest cycle and run. }
  - { name: phase, heading: Phase, help: What it did last. }
  - { name: ran, heading: Ran, help: When that was. }
  - { name: code, heading: RC, alignment: right, help: Its return code. }

title: Run
popUp: true
help: Blank fields leave things as the analysis has them.
fields:
  - { name: cycle, label: Current cycle, width: 10, help: The last cycle to show. }
  - { name: from, label: From key, width: 24, help: The first key. }
  - { name: through, label: Through key, width: 24, help: The last key. }

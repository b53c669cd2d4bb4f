title: Commands in the tutorial
commands:
  - { name: NEXT, early: true, help: Skips to the next step. }
  - { name: BACK, early: true, help: Goes back a step. }

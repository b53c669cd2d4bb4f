title: Delete history
popUp: true
help: Deleting a verification takes back its uses.
fields:
  - { name: from, label: From cycle, width: 14, help: Blank is from the oldest. }
  - { name: through, label: Through cycle, width: 14, help: Blank is through the newest. }

title: Reconcile
help: 'A reconciliation reads its sources, adds up their items for each key, and tries its rules on every key. What it stores is history, which later runs and analyses read.'
options:
  - { section: Balance, option: '1', name: Jobs, summary: 'Sources, items, rules' }
  - { option: '2', name: Run, summary: 'Balance, and see why not' }
  - { option: '6', name: Sources, summary: Which job reads what }
  - { section: Look back, option: '3', name: History, summary: 'Browse, chart, age' }
  - { option: '4', name: Analysis, summary: Trends and outliers }
  - { option: '5', name: Cycles, summary: Tables of cycles }

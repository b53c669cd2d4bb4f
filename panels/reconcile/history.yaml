title: History
extends: reconcile/results
help: 'A row for each key and cycle, as the runs stored it.'
commands:
  - { name: CORRect, help: 'Changes the values of the row under the cursor, and marks it as adjusted.' }

title: Run again
popUp: true
asks: true
uses: [scroll]
help: The file, the destination and the mode stay as they were.
fields:
  - name: commitEvery
    label: Commit every
    type: number
    min: 1
    default: '50000'
    hint: rows
    help: How many rows go into one transaction.
  - name: discardLimit
    label: Discard limit
    type: number
    default: '0'
    hint: 0 is none
    help: It counts only the discards of this run.
  - name: allowProduction
    label: Allow production
    type: switch
    default: 'N'
    help: Y permits changes to a database that is marked as production.

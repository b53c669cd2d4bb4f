title: Which table?
popUp: true
asks: true
uses: [scroll]
help: The name that you gave is not a table's. Correct it and press Enter, or END to join nothing.
fields:
  - { name: table, label: Table, hint: Blank lists them, help: 'A table or view, or a pattern with % or *.' }

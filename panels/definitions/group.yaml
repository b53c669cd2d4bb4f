title: Group selection
popUp: true
uses: [settings, scroll]
help: Of the start rows, this keeps the first few for each of a column's lowest values. NULL counts as one value, and comes last.
fields:
  - { name: column, label: Column, width: 30, hint: Blank turns it off, help: A column of the start table. }
  - { name: values, label: Values, width: 9, hint: '* is all', help: How many of its values to take. }
  - name: rows
    label: Rows for each
    width: 9
    hint: '* is all'
    help: 'How many rows of each value, in key order.'

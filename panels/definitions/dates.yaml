title: Date criteria
uses: [list, search, scroll]
help: A date criterion takes the rows from before a date, or those older than some age on the day of the run.
commands:
  - { name: DATe, operands: 'CRIteria [column]', help: Sets a column's date or age. }
  - { name: CLEar, operands: '[column]', help: 'Removes the criterion of a column, or of all.' }
  - { name: IDX, operands: S | D | N, help: Sets the index of every column. }
  - { name: END, label: Apply, help: Keeps these settings and goes back. CANCEL goes back without them. }
lineCommands:
  - { name: DC, hint: Date criterion, help: Sets the column's date or age. }
  - { name: D, hint: Delete, help: Removes it. }
fields:
  - name: combine
    label: Rows must meet
    type: choice
    choices: { A: all of them (AND), O: one of them (OR) }
    help: Whether a row has to meet the criteria of all columns here, or any one.
columns:
  - { name: name, heading: Column, width: 24, help: The column. }
  - { name: type, heading: Type, width: 12, help: 'Its type, with :N if it may be NULL.' }
  - name: index
    heading: Index
    input: true
    width: 1
    help: 'For an archive: N none, S sparse, or D dense, which has every value so that a search need not open the file.'
  - { name: rule, heading: Criterion, help: Which rows it takes. }

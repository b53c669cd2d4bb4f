title: Extract
uses: [maps, scroll]
intro: Name an access definition, or just a start table. Enter starts the job; COUNT first says how many rows it would take.
help: |
  An extract takes the start rows, their children and those children's children, and every parent that any of them needs. It only reads the database, and sees all tables as of one moment.
commands:
  - { name: COUnt, help: 'Counts the rows of each table, and writes nothing.' }
  - name: SHOW
    operands: CMD | STEps | INDexes
    help: 'Gives the shell command that does the same, the steps, or how well indexes serve them.'
  - { name: POInt, help: 'Picks the start rows one by one, for this run.' }
  - { name: DEFine, help: 'Edits the access definition, or makes it.' }
fields:
  - section: Rows
    name: definition
    label: Access definition
    width: 32
    remember: true
    hint: '% lists'
    help: 'Blank follows all relationships from the start table.'
  - name: start
    label: Start table
    width: 32
    remember: true
    hint: '% lists'
    help: 'With a definition, it takes the place of its own.'
  - { name: where, label: Where, width: 54, remember: true, help: An SQL condition on the start table. }
  - { name: rowList, label: Row list, hint: Or POINT, help: A file of start-table keys. }
  - name: rowListUse
    label: With a row list
    type: choice
    default: R
    choices: { R: only its rows, B: both it and the criteria }
    help: B also takes the rows that meet the start table's criteria.
  - section: Output
    name: output
    label: File
    width: 54
    remember: true
    help: 'The extract file, which only you can read. ~ is your home folder.'
  - name: tableMap
    label: Table map
    width: 32
    remember: true
    hint: Or SCAN, to mask
    help: 'A saved one, or LOCAL after MAP or SCAN. The file then holds only the masked values.'
  - name: replace
    label: Replace it
    type: switch
    default: 'N'
    help: Y allows a file of that name to be overwritten.

title: Sort order
uses: [settings, list, search, scroll]
intro: Number the columns to sort by, from 1.
help: The database sorts the rows, before any fetch limit applies. Rows that tie stay in the order of their key.
columns:
  - { name: name, heading: Column, help: The column. }
  - { name: type, heading: Type, help: 'Its type, with :N if it may be NULL.' }
  - name: level
    heading: Level
    width: 2
    input: true
    help: '1 sorts first, 2 within that, and so on up to 64.'
  - { name: direction, heading: A/D, width: 1, input: true, help: A or blank is ascending; D is descending. }

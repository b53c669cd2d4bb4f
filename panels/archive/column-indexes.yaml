title: Indexes of a table
uses: [list, search, scroll]
help: A search uses the range of any column that has one, whatever its index.
commands:
  - { name: END, label: Apply, help: Goes back with these settings. }
columns:
  - { name: name, heading: Column, help: A column of the table. }
  - {
      name: index,
      heading: Index,
      input: true,
      width: 1,
      help: 'N none, S sparse, D dense. A table has at most 16 dense ones, of values up to 254 bytes.',
    }
  - { name: low, heading: Lowest, help: Its lowest value in the archive. }
  - { name: high, heading: Highest, help: Its highest value. }

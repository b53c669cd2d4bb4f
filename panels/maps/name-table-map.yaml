title: Table maps
uses: [scroll]
intro: A table map gives each source table a destination and a column map. Name one to open or make it, or just press Enter for the list.
help: Extract, insert and convert take a table map. A table that it does not list keeps its name and its values.
fields:
  - {
      name: name,
      label: Name,
      width: 32,
      hint: Blank or SAMPLE.% lists,
      help: 'Any name without blanks. A pattern has % or *.',
    }

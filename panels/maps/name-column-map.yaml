title: Column maps
uses: [scroll]
intro: A column map says what each column of a destination table gets. Name one to open or make it, or just press Enter for the list.
help: An entry is a source column, a literal, an expression or a mask. A table map (option 6.4) puts column maps to use.
fields:
  - {
      name: name,
      label: Name,
      width: 32,
      hint: Blank or SAMPLE.% lists,
      help: 'Any name without blanks. A pattern has % or *.',
    }

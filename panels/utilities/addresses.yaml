title: Check addresses
uses: [scroll]
help: 'Each row is written with its results. With no column named, those with the usual names are taken. Without an output file, Enter only counts.'
commands:
  - { name: MORe, help: 'Other columns, what is posted, and the style.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - { name: open, label: Source, width: 54, help: A file or a database. Blank is the one that is open. }
  - { name: table, label: Table, width: 32, remember: true, help: Needed if it has several. }
  - { name: where, label: Where, width: 54, help: An SQL condition. }
  - {
      name: defaultCountry,
      label: Default country,
      width: 20,
      remember: true,
      help: For the rows that have none.,
    }
  - {
      name: street,
      label: Street,
      width: 32,
      section: 'Columns, unless they have the usual names',
      help: 'One or more, with commas between.',
    }
  - { name: city, label: City, width: 32, help: The column of the city. }
  - { name: state, label: State, width: 32, help: The column of the state. }
  - { name: code, label: Postal code, width: 32, help: The column of the code. }
  - {
      name: country,
      label: Country,
      width: 32,
      help: 'A name in English, French, German or Spanish, or an ISO code.',
    }
  - {
      name: output,
      label: Output,
      width: 54,
      section: Results,
      help: 'A CSV file, or JSON Lines if its name ends in .jsonl.',
    }
  - { name: replace, label: Replace it, type: switch, default: 'N', help: Y overwrites it. }
  - {
      name: statistics,
      label: By country,
      type: switch,
      default: 'Y',
      help: Y counts the results of each country.,
    }

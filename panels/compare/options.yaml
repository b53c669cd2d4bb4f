title: Match options
popUp: true
uses: [settings]
help: Where a key is not unique, or there is none, identical rows pair first. Soft matching then pairs the rows that are most alike, as changed.
fields:
  - name: property
    label: The key is
    type: choice
    choices: { '?': as the data has it, U: unique, M: not unique, N: not used }
    hint: '?, U unique, M not, N none'
    help: With U, all rows of a key that occurs twice are duplicates, and are not compared.
  - {
      name: soft,
      label: Soft match,
      type: switch,
      help: N pairs only identical rows and keys that each source has once.,
    }
  - {
      name: required,
      label: Percent required,
      type: number,
      min: 1,
      max: 100,
      help: So many of the columns outside the key must be equal.,
    }
  - {
      name: acceptable,
      label: Percent acceptable,
      type: number,
      min: 1,
      max: 100,
      help: "A row's search ends at the first that is this alike.",
    }
  - {
      name: attempts,
      label: Most attempts,
      type: number,
      min: 0,
      max: 999999,
      hint: 0 is no limit,
      help: How many pairs are tried for one key.,
    }
  - {
      name: within,
      label: Within table,
      width: 24,
      hint: For mixed files,
      help: 'In a file of several kinds of record, each belongs to the last record of this table before it.',
    }

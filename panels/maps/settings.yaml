title: Settings for the maps
uses: [settings, scroll]
help: These hold for as long as the process's panel is open.
fields:
  - {
      section: Aging,
      name: aging,
      label: By,
      width: 34,
      hint: 'As YEARS=1, DAYS=-3',
      help: 'What AGE entries leave open: YEARS, MONTHS, WEEKS, DAYS, DATE, RULE, OCCURRENCES, TABLE, PIVOT and INVALID=KEEP.',
    }
  - {
      name: ages,
      label: Columns,
      type: choice,
      default: M,
      choices: { M: with AGE, A: all dates, 'N': none },
      help: A also ages every date and timestamp column that has no entry. N turns the AGE entries off.,
    }
  - {
      section: Other,
      name: reference,
      label: Reference database,
      help: 'It has the lookup tables and, for a file, the tables to take their shape from.',
    }
  - {
      name: partial,
      label: Map may have more tables,
      type: switch,
      default: 'N',
      help: Y allows the table map to name tables that the source does not have.,
    }
  - {
      name: review,
      label: Review carried keys,
      type: choice,
      default: E,
      choices: { A: always, E: on errors },
      help: When to list the columns that a changed key is carried to.,
    }
  - {
      name: detailed,
      label: Detailed report,
      type: switch,
      default: 'N',
      help: Y lists each column's entry in the report.,
    }

title: Search the archives
uses: [scroll]
help: A condition is first tried on the dense indexes, and on the ranges in the directory.
fields:
  - { name: table, label: Table, width: 32, required: true, remember: true, help: As the archives call it. }
  - {
      name: where,
      label: Where,
      width: 54,
      required: true,
      remember: true,
      help: "A condition in SQLite's SQL.",
    }
  - {
      name: ignoreCase,
      label: Ignore case,
      type: switch,
      default: 'N',
      help: Y takes capital and small ASCII letters for equal.,
    }
  - {
      name: resolve,
      label: Resolve by,
      type: choice,
      default: C,
      choices: { I: indexes only, C: counting, A: showing rows },
      help: 'I opens no file. C reads those of which the indexes cannot tell, and A all that have rows to show.',
    }

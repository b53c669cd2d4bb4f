title: Search the archives
uses: [scroll]
help: Comparisons, BETWEEN, IN and IS NULL are first tried on the ranges in the directory. For all else, each file is read.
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

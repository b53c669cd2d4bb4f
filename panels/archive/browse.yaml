title: Browse an archive
uses: [scroll]
intro: >
  T opens its tables like a database. The others are text, which OUTPUT writes:
  S its counts, A its access definition, D its rows for deletion, R all rows.
help: An archive has its source's keys and relationships, so JOIN works in it.
fields:
  - {
      name: file,
      label: Archive,
      width: 54,
      required: true,
      remember: true,
      help: A path; ~ is your home folder.,
    }
  - {
      name: mode,
      label: Mode,
      type: choice,
      choices: { T: tables, S: summary, A: access definition, D: deleted rows, R: rows },
      hint: 'T, S, A, D or R',
      help: How to show it.,
    }

title: Tables
uses: [scroll]
intro: To mask a table of the open database, just name it as the source.
help: The tables that the map is edited against. It then serves any pair of tables that have these columns.
fields:
  - {
      section: From,
      name: source,
      label: Source table,
      width: 32,
      hint: 'Blank lists, or NONE',
      help: 'With NONE, entries are checked only when a process uses them.',
    }
  - { name: file, label: In, hint: Blank is the open one, help: 'An extract, or any other database.' }
  - {
      section: To,
      name: destination,
      label: Destination table,
      width: 32,
      hint: Blank is the same,
      help: 'A table, or a pattern for a list.',
    }
  - {
      name: database,
      label: In,
      hint: Blank is the open one,
      help: 'A SQLite file, a URL or a saved connection.',
    }

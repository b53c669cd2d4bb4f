title: Tables
uses: [scroll]
intro: Just press Enter for all tables of the open database.
help: Where the map's list of source tables comes from, and the database whose tables it is checked against.
fields:
  - {
      section: From,
      name: file,
      label: Extract file,
      help: 'An extract, or any other database than the open one.',
    }
  - {
      name: access,
      label: Access definition,
      width: 32,
      hint: '% lists',
      help: Only the tables that it lists.,
    }
  - {
      section: To,
      name: database,
      label: Database,
      hint: Blank is the open one,
      help: 'A SQLite file, a URL or a saved connection.',
    }

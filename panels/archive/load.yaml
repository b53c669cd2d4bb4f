title: Load an archive
uses: [maps, scroll]
intro: A load inserts all rows without looking for any first, and runs no actions.
help: The archive is verified first, and the tables' statistics are renewed afterwards.
commands:
  - { name: COUnt, help: 'Says how many rows would be inserted, and changes nothing.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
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
      name: destination,
      label: Destination,
      width: 54,
      help: 'A SQLite file, a URL or a saved connection. Blank lists the connections.',
    }
  - {
      name: schema,
      label: Schema,
      width: 24,
      hint: Blank is the default,
      help: 'On a server, where the tables of the default schema go.',
    }
  - {
      name: tableMap,
      label: Table map,
      width: 32,
      hint: '% lists; MAP edits',
      help: Pairs the tables and changes their columns.,
    }
  - {
      name: existing,
      label: Rows there now,
      type: choice,
      default: 'N',
      choices: { 'N': none may be, A: append, R: replace },
      help: R first deletes ALL rows of each table that is loaded.,
    }
  - {
      name: create,
      label: Create tables,
      type: switch,
      default: 'N',
      help: 'Y builds the missing tables, and a missing SQLite file.',
    }
  - {
      name: allowProduction,
      label: Allow production,
      type: switch,
      default: 'N',
      help: Y permits changes to a database that is marked as production.,
    }

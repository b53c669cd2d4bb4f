title: Restore
uses: [archive-rows, maps, scroll]
intro: Enter verifies the archive and starts the job; COUNT first says what it would do.
help: Puts back the rows that the destination lacks, parents first. A job that is stopped can be restarted.
commands:
  - { name: COUnt, help: 'Says how many rows would be inserted, and changes nothing.' }
  - { name: TABles, help: 'Gives tables modes of their own, or skips them.' }
  - { name: LIMits, help: 'Sets commits, locks, limits and overrides.' }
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
  - name: start
    label: Start table
    width: 32
    hint: Blank is all rows
    help: 'Only rows of this table, their children, and the parents that they need.'
  - { name: where, label: Where, width: 54, help: "A condition on the start table, in SQLite's SQL." }
  - {
      name: tableMap,
      label: Table map,
      width: 32,
      hint: '% lists; MAP edits',
      help: 'Pairs the tables, changes their columns, and can have actions.',
    }
  - name: mode
    label: Mode
    type: choice
    default: I
    choices: { I: insert, U: update, B: both }
    help: I leaves a row that is there alone. U and B give it its archived values.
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

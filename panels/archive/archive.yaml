title: Archive rows
uses: [scroll]
intro: Name an access definition, or just a start table. Before anything is deleted, you see how many rows that is. SETTINGS has more.
help: |
  It takes the rows that an extract would. Without a definition, the start rows and their descendants are for deletion, and their parents stay. With one, it is the tables that have Y under DAA.

  A row is withheld if it has changed since it was archived, or if a row that stays refers to it.
commands:
  - { name: COUnt, help: 'Counts the rows to archive and to delete, and changes nothing.' }
  - {
      name: DEFine,
      aliases: [TABles, PATHs],
      help: 'Edits the access definition or, without one, a LOCAL one that is not saved.',
    }
  - { name: FLAgs, help: Sets which tables are for deletion in this run. }
  - { name: OBJects, help: Sets what the file defines besides its tables. }
  - { name: SETtings, help: 'Sets the pace of the delete, a duplicate, indexes, a row list and overrides.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - {
      name: definition,
      label: Access definition,
      width: 32,
      remember: true,
      hint: '% lists',
      help: Blank follows all relationships from the start table.,
    }
  - {
      name: start,
      label: Start table,
      width: 32,
      remember: true,
      hint: '% lists',
      help: 'With a definition, it takes the place of its own.',
    }
  - { name: where, label: Where, width: 54, remember: true, help: An SQL condition on the start table. }
  - { name: output, label: File, width: 54, help: 'The archive, which only you can read. It must be new.' }
  - { name: group, label: Group, width: 16, remember: true, help: A label to keep in the file. }
  - { name: description, label: Description, width: 40, help: A line to keep in the file. }
  - {
      name: collection,
      label: Collection,
      width: 24,
      hint: Made if need be,
      help: The archive is added to it.,
    }
  - {
      name: retain,
      label: Retain for,
      width: 10,
      remember: true,
      hint: '30D, 7Y, a date or PERM',
      help: 'Until then, kinset neither removes nor replaces the file.',
    }
  - {
      name: deletion,
      label: Delete the rows,
      type: choice,
      default: 'N',
      choices: { 'Y': at once, D: deferred, 'N': 'no' },
      help: 'D marks them in the file, for option 9.3.',
    }
  - {
      name: rowLimit,
      label: Row limit,
      type: number,
      default: '0',
      hint: 0 is none,
      help: 'With more rows, nothing is archived.',
    }
  - {
      name: allowProduction,
      label: Allow production,
      type: switch,
      default: 'N',
      help: Y permits changes to a database that is marked as production.,
    }

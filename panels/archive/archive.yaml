title: Archive rows
uses: [scroll]
intro: Name an access definition, or just a start table. Before anything is deleted, you see how many rows that is.
help: |
  It takes the rows that an extract would. Without a definition, the start rows and their descendants are for deletion, and their parents stay. With one, it is the tables that have Y under DAA.

  A row is withheld if it has changed since it was archived, or if a row that stays refers to it.
commands:
  - { name: COUnt, help: 'Counts the rows to archive and to delete, and changes nothing.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - name: definition
    label: Access definition
    width: 32
    remember: true
    hint: '% lists'
    help: Blank follows all relationships from the start table.
  - name: start
    label: Start table
    width: 32
    remember: true
    hint: '% lists'
    help: 'With a definition, it takes the place of its own.'
  - { name: where, label: Where, width: 54, remember: true, help: An SQL condition on the start table. }
  - { name: output, label: File, width: 54, help: 'The archive, which only you can read. It must be new.' }
  - { name: group, label: Group, width: 16, remember: true, help: A label to keep in the file. }
  - { name: description, label: Description, width: 40, help: A line to keep in the file. }
  - {
      name: retain,
      label: Retain for,
      width: 10,
      remember: true,
      hint: '30D, 7Y, a date or PERM',
      help: 'Until then, kinset neither removes nor replaces the file.',
    }
  - name: deletion
    label: Delete the rows
    type: choice
    default: 'N'
    choices: { 'Y': at once, D: deferred, 'N': 'no' }
    help: 'D marks them in the file, for option 9.3.'
  - {
      name: rowLimit,
      label: Row limit,
      type: number,
      default: '0',
      hint: 0 is none,
      help: 'With more rows, nothing is archived.',
    }
  - {
      name: commitEvery,
      label: Commit every,
      type: number,
      min: 1,
      max: 5000,
      default: '5000',
      hint: rows,
      help: How many rows one transaction locks and deletes.,
    }
  - {
      name: pause,
      label: Pause,
      type: number,
      default: '0',
      hint: ms,
      help: How long to wait after each transaction.,
    }
  - {
      name: timeLimit,
      label: Time limit,
      type: number,
      default: '0',
      hint: 'seconds; 0 is none',
      help: 'The delete stops after this long, and RESTART goes on.',
    }
  - {
      name: allowProduction,
      label: Allow production,
      type: switch,
      default: 'N',
      help: Y permits changes to a database that is marked as production.,
    }

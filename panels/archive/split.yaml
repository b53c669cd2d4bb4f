title: Delete offline
uses: [scroll]
intro: This splits a table's unload into the rows that archives have marked, and the rest. No database is touched.
help: Load the delta in place of the table to finish the delete. Nothing here checks whether other rows refer to those that go.
commands:
  - { name: COUnt, help: 'Counts the rows of each part, and writes nothing.' }
fields:
  - {
      name: unload,
      label: Unload,
      width: 54,
      required: true,
      help: 'A CSV file with a header, as option 7.4 writes it.',
    }
  - { name: table, label: Table, width: 32, required: true, help: The table that was unloaded. }
  - { name: archives, label: Archives, width: 54, required: true, help: 'Paths, with commas between.' }
  - { name: delta, label: Delta, width: 54, required: true, help: A file for the rows that stay. }
  - { name: discard, label: Discards, width: 54, required: true, help: A file for the rows that go. }
  - {
      name: match,
      label: Match by,
      type: choice,
      default: row,
      choices: { row: '', checksum: '', key: '' },
      hint: 'row, checksum or key',
      help: 'By key, a row goes even if it has changed since it was archived.',
    }
  - { name: replace, label: Replace them, type: switch, default: 'N', help: Y overwrites the two files. }

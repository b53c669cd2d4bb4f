title: Results
extends: editor/editor
onlyReads: true
without: [LAYOUT, LIST, CREATE, RESTART, CAPS, AUTOCOMMIT, COMMIT, ROLLBACK]
help: 'A row for each key, those that failed first: its status, its return code, its items, and how far off each rule is. WHERE, SORT, FIND and EXPORT work as on any table.'
commands:
  - {
      name: CHARt,
      operands: '[item]',
      help: 'Draws the history of the row and the item under the cursor, or of the first.',
    }

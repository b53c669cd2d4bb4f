title: Main menu
root: true
help: |
  kinset shows a table together with the tables related to it, lets you change them, and copies sets of related rows from one database to another. Type an option and press Enter.

  From any panel, =2 jumps to option 2 and =X leaves kinset. T teaches by doing, on a copy of the sample.
intro: |
  CONNECT and SCHEMA switch to another connection or schema.
  F1 explains any panel, field or message.
commands:
  - name: CONNect
    operands: '[connection | URL | file]'
    help: 'Opens another database. Alone, it lists the saved ones.'
  - { name: SCHema, operands: '[name]', help: 'Changes the default schema. Alone, it lists them.' }
  - { name: ALLOW, operands: '[OFF]', help: 'Allows changes to a production database, after a question.' }
  - { name: DISCover, operands: '[tables]', help: Proposes relationships that nobody has declared. }
  - { name: CHEck, operands: '[relationship | table]', help: Counts the children that have no parent. }
  - {
      name: SCAn,
      operands: '[tables]',
      help: 'Finds the columns that look personal, and drafts masks for them.',
    }
  - { name: END, label: Exit, help: 'Leaves kinset, or closes this screen if there are two.' }
options:
  - { section: Data, option: '1', name: Browse, summary: Look at related tables }
  - { option: '2', name: Edit, summary: Change related tables }
  - { option: '3', name: Browse AD, summary: By access definition }
  - { option: '4', name: Edit AD, summary: By access definition }
  - { option: S, name: SQL, summary: Run and explain SQL }
  - { option: D, name: Database, summary: Open another one }
  - { section: Processes, option: '7', name: Migrate, summary: 'Extract, mask, insert' }
  - { option: '8', name: Compare, summary: Two sets of data }
  - { option: '9', name: Archive, summary: Archive and restore }
  - { option: R, name: Reconcile, summary: Balance by key }
  - { option: F, name: Files, summary: Capture and verify }
  - { option: J, name: Jobs, summary: Running and finished }
  - { section: Definitions, option: '5', name: Access, summary: 'Tables, criteria, paths' }
  - { option: '6', name: Others, summary: 'Keys, maps, layouts' }
  - { option: '0', name: Options, summary: 'Connections, keys' }
  - { section: More, option: U, name: Utilities, summary: 'Records, upkeep, more' }
  - { option: T, name: Tutorial, summary: Learn it by doing }
  - { option: X, name: Exit, summary: Leave kinset }

title: Definitions
help: The directory holds what the database's catalog does not say. It adds to the catalog, and never changes it.
options:
  - { option: '1', name: Keys, summary: Primary keys for tables that have none }
  - { option: '2', name: Relationships, summary: 'Between any tables, by columns or expressions' }
  - { option: '3', name: Column maps, summary: 'What each column gets: expressions and masks' }
  - { option: '4', name: Table maps, summary: 'Where each table goes, and by which column map' }
  - { option: '5', name: Access, summary: 'Sets of related rows: tables, criteria and paths' }
  - { option: '6', name: Legacy tables, summary: 'Record files as tables: copybooks, CSV, dBASE' }
  - { option: D, name: Discover, summary: Propose relationships that nobody has declared }
  - { option: C, name: Check, summary: Count the children that have no parent }
  - { option: S, name: Scan, summary: 'Find personal columns, and draft masks for them' }
  - { option: E, name: Export, summary: Write definitions to a file }
  - { option: I, name: Import, summary: Read them from one }

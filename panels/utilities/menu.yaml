title: Utilities
help: 'Small tools for files without a layout, printed reports, addresses, the SQL in programs, and the upkeep of the database that is open.'
options:
  - { section: Files, option: '1', name: Records, summary: 'Line endings, columns' }
  - { option: '2', name: Reports, summary: Define a report }
  - { option: '3', name: Print, summary: Print a report }
  - { option: E, name: Embedded, summary: SQL in a program }
  - { section: Addresses, option: '4', name: Check, summary: A table of addresses }
  - { option: '5', name: One, summary: One address }
  - { option: '6', name: Load, summary: Postal reference data }
  - { section: Watch, option: A, name: Activity, summary: Sessions of the server }
  - { option: L, name: Locks, summary: Who waits for whom }
  - { option: S, name: Sizes, summary: Tables and indexes }
  - { option: O, name: Operator, summary: '-DISPLAY, -CANCEL' }
  - { section: Maintain, option: U, name: Upkeep, summary: 'Statistics, backup' }
  - { option: P, name: Saved, summary: Saved procedures }
  - { option: C, name: Catalog, summary: Catalog maps }

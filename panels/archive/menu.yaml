title: Archive
help: An archive is a sealed file of related rows. Rows leave the database only after the file is on disk and has been read back, and only if they are still as it has them.
options:
  - { section: Move rows, option: '1', name: Archive, summary: 'To a file, and delete' }
  - { option: '2', name: Restore, summary: Put all or some back }
  - { option: '3', name: Delete, summary: A deferred delete }
  - { option: '7', name: Load, summary: 'All rows, in bulk' }
  - { option: O, name: Offline, summary: Delete from an unload }
  - { option: R, name: Retry, summary: Restart or retry a job }
  - { section: Directory, option: '4', name: List, summary: Search and manage }
  - { option: '5', name: Import, summary: Register a file }
  - { option: '6', name: Update, summary: Change its indexes }
  - { option: C, name: Collect, summary: Archives read as one }
  - { option: L, name: Log, summary: 'Who did what, and when' }
  - { section: Look, option: B, name: Browse, summary: Rows and reports }
  - { option: V, name: Verify, summary: Is a file whole? }
  - { section: Make, option: '8', name: Subset, summary: A smaller archive }
  - { option: '9', name: Create, summary: Its tables and objects }
  - { option: A, name: Convert, summary: A masked extract }

title: Archive
help: An archive is a sealed file of related rows. Rows leave the database only after the file is on disk and has been read back, and only if they are still as it has them.
options:
  - { option: '1', name: Archive, summary: 'Write related rows to a file, and delete them' }
  - { option: '2', name: Restore, summary: Put all or some of them back }
  - { option: '3', name: Delete, summary: Do a delete that was deferred }
  - { option: '4', name: List, summary: 'Search, import and remove archives' }
  - { option: V, name: Verify, summary: Check that a file is whole }
  - { option: B, name: Browse, summary: Look into a file }
  - { option: R, name: Retry, summary: Restart or retry what did not finish }

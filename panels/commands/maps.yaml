title: Commands for a process's maps
commands:
  - { name: MAP, help: 'Edits the table map. With none named, it is a LOCAL one, for this panel only.' }
  - { name: SCAn, help: 'Finds the columns that look personal, and masks them in a LOCAL table map.' }
  - { name: SETtings, help: 'Aging, a database for lookups, the review of keys, and a detailed report.' }

title: Indexes of an archive
uses: [select, list, search, scroll]
help: A dense index has every value of a column, so that a search can answer without the file. A sparse one has only the lowest and the highest.
commands:
  - { name: END, label: Build, help: Builds the indexes and goes back. CANCEL leaves them as they were. }
lineCommands:
  - { name: 'Y', variants: [S], hint: Edit, help: Sets the index of each column. }
  - { name: 'N', help: Leaves the table's indexes as they were. }
  - { name: D, hint: Drop all, help: Drops all its indexes. }
columns:
  - { name: name, heading: Table, help: A table of the archive. }
  - { name: rows, heading: Rows, alignment: right, help: How many it has. }
  - { name: dense, heading: Dense, help: The columns with a dense index. }
  - { name: sparse, heading: Sparse, help: Those with a sparse one. }

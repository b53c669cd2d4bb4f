title: Sizes
uses: [select, list, search, scroll]
help: "The room that each table takes, the largest first. MariaDB's figures are estimates."
lineCommands:
  - { name: S, hint: Browse, help: Browses the table. }
columns:
  - { name: table, heading: Table, help: Its name. }
  - { name: data, heading: Data, alignment: right, help: Bytes of its rows. }
  - { name: indexes, heading: Indexes, alignment: right, help: Bytes of its indexes. }

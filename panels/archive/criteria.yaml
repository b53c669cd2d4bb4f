title: Criteria by table
uses: [list, search, scroll]
help: A condition filters its table whenever that is reached from a parent. You are asked for the value of any :name in one.
commands:
  - { name: END, label: Apply, help: Goes back with these criteria. }
columns:
  - { name: name, heading: Table, width: 24, help: A table of the archive. }
  - { name: rows, heading: Rows, alignment: right, help: How many the archive has. }
  - {
      name: whole,
      heading: Ref,
      input: true,
      width: 1,
      help: 'Y takes the rows that meet its condition, or all, whether or not they are related.',
    }
  - { name: where, heading: Where, input: true, help: "A condition in SQLite's SQL." }

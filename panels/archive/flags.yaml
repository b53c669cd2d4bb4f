title: Tables to delete from
uses: [list, search, scroll]
intro: These flags hold for this run, and the definition keeps its own.
help: A table's rows leave the database only if you ask for a delete on the archive panel.
commands:
  - { name: END, label: Apply, help: Goes back with these flags. }
columns:
  - { name: name, heading: Table, help: A table that is archived. }
  - {
      name: flag,
      heading: DAA,
      input: true,
      width: 1,
      help: 'Y marks all its archived rows for deletion, and N none. Blank marks those that are not only parents.',
    }
  - { name: criteria, heading: Criteria, help: Which of its rows are taken. }

title: Collection
uses: [list, search, scroll]
help: The archives are read in this order, and their tables of one name become one. Its name opens a collection wherever a database can be named.
commands:
  - { name: ADD, operands: '[text]', help: Lists registered archives to choose from. }
  - { name: BROwse, help: Saves it and opens it. ISQL then queries it. }
  - { name: ATTRibutes, help: Changes its description and who may use it. }
  - { name: END, label: Save, help: Saves it and leaves. CANCEL leaves without saving. }
lineCommands:
  - { name: D, block: DD, count: lines, hint: Delete, help: Takes archives out of the collection. }
  - { name: M, block: MM, count: lines, travels: true, hint: Move, help: Moves them to an A or B. }
  - { name: A, destination: after, help: They go after this one. }
  - { name: B, destination: before, help: They go before this one. }
fields:
  - {
      name: defaultDate,
      label: Default date,
      width: 10,
      hint: YYYY-MM-DD,
      help: 'For a date column that an archive lacks, and that cannot be NULL.',
    }
columns:
  - { name: name, heading: File, help: A registered archive. }
  - { name: created, heading: Created, help: The day on which it was written. }
  - { name: rows, heading: Rows, alignment: right, help: In all its tables. }

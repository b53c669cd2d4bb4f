title: New legacy table
popUp: true
help: A legacy table is one record layout over a file. It appears beside the tables of a database, and can be related to them.
fields:
  - {
      name: name,
      label: Name,
      required: true,
      hint: CREATOR.NAME,
      help: 'The creator groups tables as a schema does. A creator can be opened like a database, with option D.',
    }

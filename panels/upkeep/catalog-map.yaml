title: Catalog map
uses: [scroll]
help: 'Its name is that of a user, or DEFAULT. It makes the lists of objects for upkeep come from your own tables or views. G beside it in the list makes such tables.'
fields:
  - { name: users, label: Also for users, width: 24, help: A pattern for their names. }
  - { name: schema, label: Schema, width: 32, help: 'Where the tables are. &ACMID is the user.' }
  - {
      name: tables,
      label: List of tables,
      width: 32,
      hint: = is kinset_tables,
      help: 'It has table_schema and table_name. Blank, or a missing one, is the real catalog.',
    }
  - {
      name: indexes,
      label: List of indexes,
      width: 32,
      hint: = is kinset_indexes,
      help: It has index_name too.,
    }

title: Open by access definition
uses: [scroll]
intro: The session gets the definition's start table, criteria, columns and rights. JOIN ALL joins its other tables.
help: A definition with variables is for processes only.
fields:
  - name: name
    label: Access definition
    width: 32
    remember: true
    hint: Blank lists
    help: 'Its name, or a pattern with % or *.'
  - { name: start, label: Start table, width: 32, hint: If not its own, help: Another table to start from. }
  - name: schema
    label: Default schema
    width: 32
    hint: If not its own
    help: Another schema for the tables that are named without one.

title: Parameters
uses: [settings, scroll]
help: Settings of the access definition as a whole. Enter or END applies them.
fields:
  - section: Browse and edit
    name: mayAddTables
    label: Tables may be added
    type: switch
    help: N refuses a join to a table outside the definition.
  - name: mayChangeCriteria
    label: Criteria may be changed
    type: switch
    help: 'N refuses WHERE, SELECTION, SQL and COLUMNS.'
  - name: selfJoinCriteria
    label: Criteria hold in a self-join
    type: switch
    help: N shows all related rows when a table is joined to itself.
  - name: beginWith
    label: Begin with
    type: choice
    choices: { D: data, S: criteria, Q: SQL, A: definition }
    hint: D data, S SEL, Q SQL, A AD
    help: The first panel of a session.
  - name: keepChanges
    label: A session's changes are
    type: choice
    choices: { T: temporary, P: permanent }
    help: With P, END offers to save the joins and criteria into the definition.
  - section: Processes
    name: useNew
    label: Follow new relationships
    type: switch
    help: Whether one that nobody has decided on is followed.
  - name: rowList
    label: Row list
    hint: POINT makes one
    help: A file of start-table keys. They are taken in place of the rows that meet its criteria.
  - name: expires
    label: An archive expires
    width: 10
    hint: Days or YYYY-MM-DD
    help: After it, the definition makes no archive. Days count from its last SAVE. An extract does not expire.

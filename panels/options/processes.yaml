title: Process options
uses: [settings, scroll]
help: These govern extracts and relationships, on panels and at the shell. Enter or END saves them.
fields:
  - name: ignoreGeneric
    label: Ignore generic relationships
    type: choice
    choices: { never: never, always: always, across: across }
    hint: never, always or across
    help: With across, a generic relationship joins only tables of one schema. With never, it also joins tables of two.
  - name: exitFolder
    label: Folder of exits
    help: An exit is JavaScript that runs with your rights, so it is loaded only from this folder. Blank allows none.
  - name: rebuildRelationships
    label: Follow a changed foreign key
    type: switch
    help: With N, an extract is refused if a foreign key has other columns than when its definition was saved.
  - section: Return code 4 when
    name: warnNoRows
    label: No rows are found
    type: switch
    help: The code is in the report, and is the exit status with --exit-with-code.
  - name: warnEmptyTables
    label: Any table is empty
    type: switch
    help: Also when other tables have rows.

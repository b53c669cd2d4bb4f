title: Insert
uses: [maps, scroll]
intro: Enter starts the job; COUNT first says what it would do. TABLES skips some.
help: |
  Loads an extract, parents first. A row that the destination refuses is discarded and recorded, and the rest go on. A job that is stopped can be restarted, and its discards retried.
commands:
  - { name: COUnt, help: 'Says how many rows would be inserted, updated and discarded, and changes nothing.' }
  - { name: TABles, help: 'Gives some tables another mode, or skips them.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - name: file
    label: Extract file
    width: 54
    required: true
    remember: true
    help: A path; ~ is your home folder.
  - name: destination
    label: Destination
    width: 54
    remember: true
    help: 'A SQLite file, a URL or a saved connection. Blank lists the connections.'
  - name: schema
    label: Schema
    width: 24
    hint: Blank is the default
    help: 'On a server, where the tables of the default schema go.'
  - name: tableMap
    label: Table map
    width: 24
    remember: true
    hint: Or MAP, or SCAN to mask
    help: 'A saved one, or LOCAL after MAP or SCAN. Blank pairs tables and columns by name.'
  - name: mode
    label: Mode
    type: choice
    default: I
    choices: { I: insert, U: update, B: both }
    help: I discards a row whose key is there already, and U one whose key is not. B updates or inserts.
  - name: create
    label: Create tables
    type: choice
    default: 'Y'
    choices: { 'Y': missing, A: with triggers and views, 'N': 'no' }
    help: Missing tables are built with their keys, defaults and indexes. A missing SQLite file is made too.
  - name: deleteFirst
    label: Delete first
    type: switch
    default: 'N'
    help: "Y first deletes ALL rows of the destination's tables that the file has, after a question."
  - name: commitEvery
    label: Commit every
    type: number
    min: 1
    default: '50000'
    hint: rows
    help: Tables that refer to each other are committed together whatever this says.
  - name: discardLimit
    label: Discard limit
    type: number
    default: '0'
    hint: 0 is none
    help: The job stops when this many rows have been discarded.
  - name: rowLimit
    label: Row limit
    type: number
    default: '0'
    hint: 0 is none
    help: A file with more rows is refused.
  - name: lockTables
    label: Lock tables
    type: switch
    default: 'N'
    help: 'Y keeps others from changing a table while it loads, and commits only at its end.'
  - name: allowProduction
    label: Allow production
    type: switch
    default: 'N'
    help: Y permits changes to a database that is marked as production.

title: Create
uses: [scroll]
intro: Enter lists what the file describes, and which of it the destination has.
help: Builds tables, keys, indexes, views and triggers from a file's definitions, without its rows.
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
    help: 'A SQLite file, which is made if it is missing, a URL or a saved connection.'
  - name: schema
    label: Schema
    width: 24
    hint: Blank is the default
    help: 'On a server, where the tables of the default schema go.'
  - name: allowProduction
    label: Allow production
    type: switch
    default: 'N'
    help: Y permits changes to a database that is marked as production.

title: Choose a table
uses: [scroll]
intro: Name the table to start from. You can join others to it once its rows are on screen.
help: |
  A session starts from one table or view. Browse only looks; Edit can change rows.
fields:
  - name: table
    label: Table or view
    width: 32
    remember: true
    hint: Blank or CUST% lists
    help: A name, in any case. Blank lists all tables and views, and a pattern with % or * those that match.
  - name: beginWith
    label: Begin with
    type: choice
    default: D
    remember: true
    choices: { D: data, C: columns, S: criteria, Q: SQL WHERE }
    help: D goes straight to the rows. C first sets the columns, S the criteria column by column, and Q a WHERE clause.

title: Commands on every full panel
commands:
  - name: BROwse
    operands: '[TABLE] [table] [COLumns | SElection | SQL] | [AD | [STArt table] [CREator schema]] name'
    help: Browses a table or by an access definition, or lists those that match a pattern. END comes back here.
  - name: EDIt
    operands: '[TABLE] [table] [COLumns | SElection | SQL] | [AD | [STArt table] [CREator schema]] name'
    help: Edits a table or by an access definition, or lists those that match a pattern. END comes back here.
  - name: ISQL
    operands: '[statement]'
    help: Opens the SQL editor. END or CANCEL comes back here.
  - name: PDF
    operands: '[file] [EXECute]'
    help: Opens a program, to try its embedded SQL. EXECUTE runs its first statement.
  - name: OPTions
    operands: '[USEr | EDitor | SITe | PROcesses]'
    help: Shows and changes the options. ARCHIVE, COMPARE and LEGACY mean PROCESSES too.
  - name: REFRESH
    operands: '[DIRectory]'
    help: Reads the database's tables and keys anew, for the panels that are opened afterwards.

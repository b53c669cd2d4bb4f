title: Access definition
uses: [list, search, scroll]
help: |
  The tables of a set of related rows. An extract begins with the start table's rows that meet its criteria, goes down to their children, and takes every parent that those rows need. The order of the list does not matter.

  Type a name or a pattern on the empty line to add a table, or GR beside one to add those related to it. RELATIONSHIPS says which ways to go, and SHOW STEPS what that comes to.
commands:
  - { name: FILes, help: Gives its legacy tables other files than their usual ones. }
  - name: GET
    operands: 'TABles [pattern] RELated [TO table] [n | ALL] [PARent | CHIld] [DB2 | OPT]'
    help: "Adds the tables within n steps of the start table or another. DB2 goes only by foreign keys, OPT only by the directory's relationships."
  - name: LISt
    operands: 'TABles | VIEws [pattern] | TABles RELated [table] | SUBS'
    help: 'Lists those that are not in the definition, to choose from. LIST SUBS is VARIABLES.'
  - { name: LR, operands: '[table]', help: The same as LIST TABLES RELATED. }
  - { name: RELationships, help: 'Sets which relationships are followed, and how.' }
  - { name: SElection, operands: '[table]', help: Sets criteria column by column. }
  - { name: SQL, operands: '[table]', help: Edits a WHERE clause. }
  - { name: ARChive, operands: '[table]', help: Sets criteria by date or age. }
  - {
      name: ACTions,
      operands: '[table]',
      help: "Edits the SQL that runs as a table's rows are archived, deleted and restored.",
    }
  - { name: ALL, operands: '[table]', help: Clears a table's criteria. }
  - name: COLumns
    operands: '[table]'
    help: 'Hides, moves, labels and protects columns, for browse and edit.'
  - { name: SORt, operands: '[table]', help: Sets the order for browse and edit. }
  - { name: STAtus, operands: '[table]', help: Shows all of a table's criteria. }
  - { name: REF, operands: Yes | No, help: Sets Ref for every table but the start table. }
  - { name: DAA, operands: Yes | No, help: Sets DAA for every table. }
  - { name: CREate, operands: PRImary | RELationship, help: Adds a key or a relationship to the directory. }
  - { name: VARiables, help: Gives variables their defaults and prompts. }
  - { name: POInt, help: Picks the start rows one by one. }
  - { name: GROup, help: Takes some start rows for each value of a column. }
  - { name: PARameters, help: Sets what a session may change and how it opens. }
  - { name: ATTRibutes, help: Changes the description and who may use it. }
  - name: SHOW
    operands: STEps | INDexes
    help: 'Says how it would be traversed, or how well indexes serve that.'
  - { name: INDent, help: Draws the tables as a tree. }
  - { name: BROwse, help: Browses by the definition as it stands. }
  - { name: EDIt, help: Edits by it. }
  - { name: EXTRact, help: Saves it and goes to the extract panel. }
  - { name: SAVE, operands: '[name]', help: 'Saves it, or a copy under another name.' }
  - name: END
    label: Save
    help: Saves it and leaves. With no tables it is deleted. CANCEL leaves without saving.
lineCommands:
  - { name: SEL, hint: Criteria, help: Sets criteria column by column. }
  - { name: SQL, help: Edits a WHERE clause. }
  - { name: ARC, help: Sets criteria by date or age. }
  - { name: ACT, help: 'Edits the SQL that runs as its rows are archived, deleted and restored.' }
  - { name: ALL, help: Clears the criteria. }
  - { name: STA, help: Shows all of its criteria. }
  - { name: COL, help: Sets the columns for browse and edit. }
  - { name: SOR, help: Sets the order for browse and edit. }
  - name: GR
    variants: [DR, OR, PR]
    count: levels
    hint: Related
    help: "Adds related tables, n steps or All the way. D goes only by foreign keys, O or P only by the directory's."
  - { name: GP, variants: [DP, OP, PP], count: levels, help: Adds parents likewise. }
  - { name: GC, variants: [DC, OC, PC], count: levels, help: Adds children likewise. }
  - { name: LR, help: Lists related tables to choose from. }
  - { name: D, block: DD, count: lines, hint: Delete, help: Takes tables out of the definition. }
fields:
  - name: start
    label: Start table
    width: 32
    help: Its rows are the first to be taken. It is added to the list if it is not there.
  - name: schema
    label: Default schema
    width: 32
    hint: Blank is the connection's
    help: The schema of the tables that are named without one.
columns:
  - name: name
    heading: Table
    input: true
    help: 'A table or view. Another schema keeps its criteria; another name drops them.'
  - name: status
    heading: Status
    width: 15
    help: 'What is set: SEL and SQL criteria, COLumns, ARC dates, ACTions, a row LIST, GRouP selection. UNKNOWN is not in this database; VIEWERR cannot be read.'
  - name: reference
    heading: Ref
    input: true
    width: 1
    help: 'Y takes the table whole, or by its criteria, and follows none of its relationships.'
  - name: everyNth
    heading: Nth
    input: true
    width: 5
    help: Takes only every so many of its rows. Parents that are needed come anyway.
  - name: rowLimit
    heading: Limit
    input: true
    width: 7
    help: 'The most rows to take, even if children are left without a parent.'
  - name: access
    heading: Edit
    input: true
    width: 1
    help: 'What an edit session may do: S select, U update too, I insert too, D delete too.'
  - name: deleteAfterArchive
    heading: DAA
    input: true
    width: 1
    help: Delete after archive (option 9). An extract never deletes.

title: The editor
help: |
  Each window shows rows of one table. A joined window holds the rows related to the current row of the window above it, and follows as that one scrolls. A command is for the table that it names (or T1, T2, ...), else the one under the cursor, else the lowest.

  To change a row, type over it and press Enter. ? is NULL. Text loses its trailing blanks unless ; follows them, and ?; stores a question mark. The F column flags a row as inserted (I), updated (U), deleted (D) or refused (E); F1 on an E row says why.

  Under a heading, = marks a column whose values may be cut, + a locked one, and . both.

  A value to look for is text (in quotes if it has blanks or is a keyword; C'Text' matches case), NUMBER n, FLOAT f, HEX h or NULL. NEXT, PREV, FIRST and LAST give the direction; EX or NX only the excluded rows, or only the others; DEL or NDEL only the deleted rows, or only the others.
lineCommands:
  - { name: J, hint: Join, help: Joins a related table to this row. }
  - { name: UNJ, help: Removes this table and those below it. }
  - { name: I, count: times, writes: true, hint: Insert, help: Opens empty rows to type in. }
  - { name: D, block: DD, count: lines, writes: true, hint: Delete, help: Deletes rows. }
  - { name: R, block: RR, count: times, writes: true, help: Inserts copies at once. }
  - { name: RP, block: RRP, count: times, writes: true, help: Opens copies to change before they go in. }
  - { name: C, block: CC, count: lines, travels: true, writes: true, help: Inserts copies at an A or B. }
  - { name: A, destination: after, writes: true, help: The copies go after this row. }
  - { name: B, destination: before, writes: true, help: The copies go before this row. }
  - { name: U, block: UU, count: lines, writes: true, help: Undoes the last change to each row. }
  - { name: UL, block: UUL, count: lines, writes: true, help: The same as U. }
  - { name: UA, block: UUA, count: lines, writes: true, help: Undoes all changes since the fetch. }
  - { name: UE, block: UUE, count: lines, writes: true, help: Gives up what was refused. }
  - { name: UC, block: UUC, count: lines, writes: true, help: Puts the text of rows in capitals. }
  - { name: LC, block: LLC, count: lines, writes: true, help: Puts it in small letters. }
  - { name: X, block: XX, count: lines, help: Excludes rows from view. }
  - { name: S, block: SS, count: times, help: Shows excluded rows. }
  - { name: F, count: times, help: Shows the first excluded rows. }
  - { name: L, count: times, help: Shows the last excluded rows. }
  - { name: SID, help: 'Shows this row with sidelabels, or goes back.' }
  - { name: Z, help: 'Gives this table the whole screen, or goes back.' }
commands:
  - name: JOIN
    operands: '[NEW] [table] [FROM table] | ALL'
    help: >-
      Joins a related table to the cursor's row. With no name or a pattern it lists them, and for an unrelated table it
      defines a relationship. ALL joins the tables of the access definition; NEW adds one to it without asking.
  - name: UNJoin
    operands: '[table] [ALL]'
    help: Removes a table and those below it; with ALL, its whole stack.
  - name: SWITch
    operands: '[table] [ALL | NEXT | table]'
    help: Shows another of the tables stacked under one row. It commits first.
  - { name: INDent, help: 'Shows the tree of joins, from which to switch to any branch.' }
  - name: DIAgram
    operands: '[table]'
    help: Draws a table with its parents and children, from which to join.
  - { name: STArt, operands: '[TABLE] table', help: Takes the windows above a table off the screen. }
  - { name: Zoom, operands: '[table]', help: 'Gives one table the whole screen, or goes back.' }
  - { name: SIDelabels, operands: '[table]', help: 'Shows one row down the screen, or goes back.' }
  - name: UP
    operands: '[Page | Data | Half | Csr | Max | n] [table]'
    help: Scrolls up, by the Scroll field's amount unless one is given.
  - { name: DOWN, operands: '[Page | Data | Half | Csr | Max | n] [table]', help: Scrolls down. }
  - { name: Top, operands: '[table]', help: Goes to the first row. }
  - { name: BOttom, operands: '[table]', help: Goes to the last rows. }
  - name: LEFT
    operands: '[column | Page | Data | Half | Csr | Max | n]'
    keepsPending: true
    help: Scrolls left by whole columns. A named column becomes the last in view.
  - name: RIGht
    operands: '[column | Page | Data | Half | Csr | Max | n]'
    keepsPending: true
    help: Scrolls right. A named column becomes the first in view.
  - name: WHEre
    operands: '[condition]'
    help: Shows only the rows that meet an SQL condition. Alone, it removes all the table's criteria.
  - { name: SElection, operands: '[table]', help: Sets criteria column by column. }
  - { name: SQL, operands: '[table]', help: Edits a WHERE clause of several lines. }
  - name: SORt
    operands: '[column [D], ... | OFF | [CRiteria] table]'
    help: Sorts by columns, descending where D follows. With no column it opens the sort panel.
  - { name: RESORT, aliases: [REFresh], operands: '[table]', help: Fetches the rows afresh. }
  - { name: COLumns, operands: '[table]', help: 'Hides, moves, labels and protects columns.' }
  - { name: COUNT, operands: '[table]', help: 'Counts the matching rows, whatever the fetch limit.' }
  - { name: MAXimum, operands: '[FETch] ROWs n', help: Sets the fetch limit for this session; 0 is none. }
  - {
      name: LAYout,
      operands: '[table]',
      help: "For a record file: shows the row's record field by field, as it was in the file when that was opened.",
    }
  - name: LOCK
    aliases: [ANChor]
    operands: '[column | KEY]'
    help: Keeps a column or the primary key at the left.
  - { name: UNLock, operands: '[column | ALL]', help: Lets columns scroll again. }
  - { name: ATTRibutes, operands: '[ON | OFF]', help: "Shows each column's type, with :N if it may be NULL." }
  - name: HEX
    operands: '[ON | OFF]'
    help: 'Shows the bytes under text, where they can be typed over too.'
  - { name: EXPand, operands: '[column]', keepsPending: true, help: Shows and edits a long value. }
  - name: Find
    operands: '[NEXt | PREv | FIRst | LASt | ALL] [EX | NX] [DEL | NDel] [IN column] value | ERRors'
    help: Puts the cursor on a value, or on a row flagged E. ALL counts the hits and shows their rows.
  - { name: RFind, help: Repeats the last FIND. }
  - name: EXClude
    aliases: [X]
    operands: '[NEXt | PREv | FIRst | LASt | ALL] [IN column] [value]'
    help: Takes rows that hold a value out of view; ALL alone, every row.
  - name: ONLY
    operands: '[DEL | NDel] [IN column] value | ERRors'
    help: Excludes all rows but those that hold a value.
  - name: SHOW
    operands: '[ALL | EXcludes | DEletes | SQL [table]]'
    help: Shows excluded and deleted rows again, or the SELECT behind a window.
  - { name: HIDe, operands: '[DELetes]', writes: true, help: Takes deleted rows out of view. }
  - name: CHAnge
    aliases: [C]
    operands: '[NEXt | PREv | FIRst | LASt | ALL] [EX | NX] [IN column] value new'
    writes: true
    help: Replaces one hit or all of them. If a result does not fit its column, nothing is changed.
  - { name: RCHange, writes: true, minor: true, help: Repeats the last CHANGE. }
  - name: DELete
    operands: '[NEXt | PREv | FIRst | LASt | ALL] [EX | NX] [IN column] value | ERRors'
    writes: true
    help: Deletes the next row that holds a value, or all of them.
  - { name: CAPs, operands: '[ON | OFF]', help: Puts the text that you edit in capitals. }
  - name: UNDO
    operands: '[LAST | ALL | ERRORS]'
    writes: true
    help: Takes back the last change, all since the rows were fetched, or what was refused, even after a commit.
  - { name: RETRY, writes: true, help: Tries the refused changes again. }
  - { name: COMmit, aliases: [GO, SAVE], writes: true, help: Makes the changes permanent. }
  - name: ROLLback
    writes: true
    early: true
    help: Goes back to the last commit and fetches everything afresh.
  - name: AUTocommit
    operands: '[ON | OFF]'
    writes: true
    help: Commits after each Enter. It is remembered.
  - name: STATS
    operands: '[column]'
    help: 'Counts NULLs and distinct values, and charts how they are spread.'
  - name: EXPOrt
    operands: '[file] [CSV | JSONl] [REPlace] [FROM table]'
    help: Writes a window's rows and shown columns to a CSV or JSON Lines file.
  - name: REPort
    operands: '[file] [ALL] [REPlace] [FROM table]'
    help: Prints a table, or with ALL the joined tables, to a file. With no file it opens the settings.
  - name: LISt
    operands: '[TABles | VIEws] [pattern] | CONstraints [table]'
    help: Lists tables, views, or a table's constraints.
  - name: RESet
    early: true
    help: Clears the line commands or, if there are none, whatever else was typed and not yet sent.
  - name: RESTART
    operands: '[START table] [CREator schema]'
    early: true
    help: Starts over with no joins, after asking about uncommitted changes.
  - name: OPTions
    operands: '[EDitor | USEr | SITe]'
    help: Changes the options, for this session too.
  - name: CREate
    operands: AD [name | OFF]
    help: Has END offer to save the joins, criteria and columns as an access definition.
  - { name: END, help: Commits and leaves. It is refused while a row is flagged E. }
  - { name: CANcel, early: true, help: Rolls back what is not committed and leaves. }

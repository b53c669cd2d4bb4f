title: Table map
uses: [list, search, scroll]
help: |
  Type over a destination, or blank it to skip the table. S beside a table edits its column map. SCAN masks the columns that look personal.
commands:
  - { name: FILes, help: Names the file of each destination that is a legacy table. }
  - { name: END, label: Save, help: Saves it and leaves. CANCEL leaves without saving. }
  - {
      name: SAVE,
      operands: name | LOCAL,
      help: 'Saves a copy under a name, or keeps it for this process only.',
    }
  - { name: SCAn, help: 'Finds the columns that look personal, and masks them in LOCAL column maps.' }
  - { name: MAP, operands: '[table]', help: Edits the column map of a table. }
  - {
      name: LISt,
      operands: 'TABles | VIEws [pattern] | MAPs [table]',
      help: "Lists the destination's tables to pair by number, or the column maps with how well each fits.",
    }
  - {
      name: POPulate,
      operands: '[pattern]',
      help: Gives each table that has none the column map that was made for it.,
    }
  - name: APPly
    operands: '[QUAL | NOQUAL] [CLEAR | ADD] [BOTH | COLMAPS | TABLES] [name]'
    help: "Copies another table map's entries. QUAL keeps its schemas, and ADD fills only blanks."
  - { name: PREFix, operands: text, help: Puts text before every destination's name. }
  - { name: SUFfix, operands: text, help: Puts text after it. }
  - { name: CLEar, help: Blanks all destinations. }
  - { name: ACM, operands: '[K | S | B]', help: Sets how an update finds the destination's rows. }
  - { name: ACTions, operands: '[table]', help: "Edits the SQL that a restore runs for a table's rows." }
  - { name: ATTRibutes, help: Changes its description and who may use it. }
lineCommands:
  - { name: S, hint: Columns, help: 'Edits its column map, or starts a LOCAL one.' }
  - { name: L, hint: List maps, help: Lists the column maps with how well each fits. }
  - { name: ACT, help: Edits the SQL that a restore runs for its rows. }
  - { name: D, help: Deletes the line of a table that the source lacks. }
fields:
  - {
      name: schema,
      label: Destination schema,
      width: 24,
      hint: Blank is the default,
      help: For destinations that name none.,
    }
  - {
      name: columnMapId,
      label: Column map ID,
      width: 24,
      hint: Usually blank,
      help: Goes before the name of a column map that has no dot.,
    }
columns:
  - { name: name, heading: Source, help: A table of the source. }
  - { name: number, heading: '#', alignment: right, help: Its number for LIST and MAP. }
  - {
      name: destination,
      heading: Destination,
      input: true,
      help: The table that its rows go to. Blank skips it.,
    }
  - name: type
    heading: Type
    help: 'TABLE or VIEW; NOT INS takes no rows; UNUSED is skipped; UNKNOWN is not in the destination, and a process would create it.'
  - {
      name: columnMap,
      heading: Column map,
      input: true,
      help: 'A name, a new name, a pattern, or LOCAL for one inside this map. Blank pairs columns by name.',
    }
  - {
      name: mode,
      heading: Mode,
      input: true,
      width: 1,
      help: 'For an insert: I, U or B. Blank is the mode of the process.',
    }
  - {
      name: deleteFirst,
      heading: Del,
      input: true,
      width: 1,
      help: 'For an insert: Y first deletes ALL its rows, and N none. Blank is what the process says.',
    }

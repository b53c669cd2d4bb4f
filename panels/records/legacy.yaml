title: Legacy table
uses: [list, search, scroll]
intro: DATASOURCE names its file and CRITERIA picks its records. LAYOUT tries it on the file. END saves it.
help: |
  The fields of the record. At first only the column names can be changed; EDIT opens the rest. A blank column name hides a field, or all of a group. Z shows all that is known of a field, and says when a redefinition applies.
commands:
  - { name: EDIT, help: 'Turns full editing on or off. Without it, only column names can be changed.' }
  - { name: DATAsource, help: 'Sets the usual file, its code page and its framing.' }
  - { name: CRITeria, help: Sets the condition that picks its records from a file of several kinds. }
  - { name: LAYout, help: Shows a record of the file field by field. }
  - { name: ONLY, operands: text, help: Shows only the fields whose names hold the text. }
  - { name: SHOW, help: Shows all fields again. }
  - { name: VERify, help: 'Checks the fields, and works out the lengths of the groups.' }
  - { name: SAVE, operands: '[name]', help: 'Saves it, or a copy under another name.' }
  - { name: ATTRibutes, help: Changes its description and who may use it. }
  - { name: END, label: Save, help: 'Checks it, saves it and leaves. CANCEL leaves without saving.' }
lineCommands:
  - { name: Z, hint: Zoom, help: Shows the field's details. }
  - { name: I, count: times, hint: Insert, help: Inserts fields below. }
  - { name: D, block: DD, count: lines, hint: Delete, help: Deletes fields. }
  - { name: R, block: RR, count: times, help: Repeats fields. }
  - { name: C, block: CC, count: lines, travels: true, help: Copies fields to an A or B. }
  - { name: M, block: MM, count: lines, travels: true, help: Moves fields to an A or B. }
  - { name: A, destination: after, help: They go after this line. }
  - { name: B, destination: before, help: They go before it. }
columns:
  - {
      name: level,
      heading: Lv,
      width: 3,
      input: true,
      help: A field belongs to the nearest one above it that has a lower level.,
    }
  - { name: name, heading: Field, input: true, help: Its name. FILLER has no column. }
  - name: type
    heading: Type
    width: 4
    input: true
    help: 'CHR text, NUM a number in characters, DEC packed, BIN binary, FLT a float, OTH bytes, DAT a date, LOG a logical, GRP a group.'
  - {
      name: length,
      heading: Len,
      width: 5,
      input: true,
      help: "Bytes of one element. A group's is worked out, and is VAR if it depends on a count.",
    }
  - {
      name: occurs,
      heading: Occ,
      width: 5,
      input: true,
      help: How often it repeats. D means that this depends on a count.,
    }
  - {
      name: column,
      heading: Column,
      input: true,
      help: The name of its column. Elements get their subscripts after it. Blank hides the field.,
    }

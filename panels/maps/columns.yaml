title: Column map
uses: [list, search, scroll]
intro: From one table to another.
help: |
  Type what each column gets, and press Enter to see the effect. Enter on a line shows its samples below.

  Masks: MASK(col) keeps the format and is one-to-one. FAKE(first_name), and likewise last_name, name, email, phone, street, city and company. TRANS SSN, TRANS CCN, TRANS EML and TRANS PRO=...

  Others: a column, 'text', 12, NULL, CURRENT DATE, SUBSTR(col,1,3), RAND(1,99), SEQ(1,1), a || b, col * 2, LOOKUP(col, table(search, value)), HASH_LOOKUP, RAND_LOOKUP, AGE(col, YEARS=1), PROP(SEQ(1,1)), EXIT name, and --Lua with code after it.

  A blank entry gives the column no value. A key that is changed is carried to the columns that refer to it.
commands:
  - { name: END, label: Save, help: Saves it and leaves. CANCEL leaves without saving. }
  - { name: SAVE, operands: name | LOCAL, help: 'Saves a copy under a name, or puts it into its table map.' }
  - { name: EXPand, operands: '[column | number]', help: Edits an entry on a panel of its own. }
  - { name: LISt, operands: '[ALL | UNUsed]', help: "Lists the source's columns, to pair them by number." }
  - { name: SHOW, operands: '[status | ALL]', help: Shows only the lines that have a status. }
  - { name: CLEar, help: Blanks all entries. }
  - { name: CHAnge, operands: TABLE, help: 'Takes other tables, and keeps the entries.' }
  - { name: DELete, operands: UNKNOWN, help: Drops the lines whose columns are gone. }
  - {
      name: VALidation,
      operands: '[ON | OFF]',
      help: 'With OFF, a faulty entry can be saved. A process always checks.',
    }
  - { name: ATTRibutes, help: Changes its description and who may use it. }
lineCommands:
  - { name: EXP, hint: Expand, help: 'Edits the entry on a panel of its own, with room for Lua.' }
  - { name: M, hint: Mask, help: Masks the column with MASK. }
  - { name: AGE, help: Ages its dates. }
  - { name: CLR, help: Blanks the entry. }
  - { name: SRC, help: Puts the column's own name back. }
  - { name: I, help: Explains its status. }
  - { name: D, help: Deletes a line whose column is gone. }
columns:
  - { name: name, heading: Column, width: 24, help: A column of the destination. }
  - { name: number, heading: '#', alignment: right, help: Its number for LIST and EXPAND. }
  - { name: type, heading: Type, width: 9, help: The destination's type. }
  - {
      name: from,
      heading: Gets,
      input: true,
      help: 'A source column, a literal, an expression or a mask. F1 on the command line lists them.',
    }
  - name: status
    heading: Status
    help: |
      EQUAL: a source column of the same name and type.
      MAPPED: another source column.
      LITERAL: a constant.
      NULL: always NULL.
      SPC_REG: the date, the time or the user.
      EXPR: an expression, a lookup or aging.
      TRANSFM: a mask.
      EXIT: your JavaScript.
      LuaPROC: Lua.
      NOTUSED: no value, so the default on an insert, and no change on an update.
      REQUIRD: no value, though an insert needs one.
      NOT_INS: the database works it out.
      UNKNOWN: the destination has no such column any more.
      *ERROR*: the entry is at fault, and the map cannot be saved.
  - { name: after, heading: Sample, width: 10, help: What a first row of the source would get. }

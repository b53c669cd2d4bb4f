title: Tables to compare
uses: [list, search, scroll]
help: |
  Type over a table of source 2, or blank it to leave the pair out. S beside a pair shows its columns, K its match key, and O its match options.
commands:
  - { name: END, label: Keep, help: Keeps it and goes back. CANCEL leaves it as it was. }
  - { name: SAVE, operands: name, help: 'Saves a copy as a table map, for APPLY or --table-map.' }
  - { name: MAP, operands: '[table]', help: Pairs the columns of a table. }
  - { name: MKEY, operands: '[table]', help: Numbers the columns of its match key. }
  - { name: MOPT, operands: '[table]', help: Sets how its rows are paired where no unique key does it. }
  - {
      name: LISt,
      operands: 'TABles | VIEws [pattern] | MAPs [table]',
      help: "Lists source 2's tables to pair by number, or the column maps with how well each fits.",
    }
  - {
      name: POPulate,
      operands: '[pattern]',
      help: Gives each table that has none the column map that was made for it.,
    }
  - name: APPly
    operands: '[QUAL | NOQUAL] [CLEAR | ADD] [BOTH | COLMAPS | TABLES] [name]'
    help: "Copies a table map's entries. QUAL keeps its schemas, and ADD fills only blanks."
  - { name: PREFix, operands: text, help: Puts text before every name of source 2. }
  - { name: SUFfix, operands: text, help: Puts text after it. }
  - { name: CLEar, help: Blanks all names of source 2. }
lineCommands:
  - { name: S, hint: Columns, help: Pairs its columns. }
  - { name: K, hint: Key, help: Numbers the columns of its match key. }
  - { name: O, hint: Options, help: Sets its match options. }
columns:
  - { name: name, heading: Source 1, help: A table of source 1. }
  - { name: number, heading: '#', alignment: right, help: Its number for commands. }
  - { name: destination, heading: Source 2, input: true, help: Its partner. Blank leaves it out. }
  - {
      name: type,
      heading: Status,
      help: 'TABLE or VIEW; UNUSED is left out; UNKNOWN is not in source 2; KEY? needs a match key; ERROR has columns that cannot be compared.',
    }
  - { name: flags, heading: M, help: '* has a match key of its own, - has match options, and + has both.' }
  - {
      name: columnMap,
      heading: Column map,
      input: true,
      help: 'A name, a pattern, or LOCAL. Blank pairs columns by name.',
    }

title: Embedded SQL
uses: [scroll]
help: 'Opens the source of a program, in which you can try each EXEC SQL statement on the database that is open.'
fields:
  - {
      name: path,
      label: Program,
      width: 60,
      required: true,
      help: 'A file of COBOL, PL/I, C, Fortran or assembler.',
    }

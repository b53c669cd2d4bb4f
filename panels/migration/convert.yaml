title: Convert
uses: [maps, scroll]
intro: SCAN drafts masks and MAP edits them. COUNT tries it all out; SETTINGS, CSV, RECORDS and FILES have more options. Enter starts the job.
help: Writes tables in another format, and masks or reshapes them on the way. It only reads its source, and sees all tables as of one moment.
commands:
  - { name: COUnt, help: 'Takes every row through the maps and reports, but writes nothing.' }
  - { name: CSV, help: Sets the delimiters and the header. }
  - {
      name: RECords,
      help: 'Sets the layout, code page and framing of fixed records, nested JSON, limits and a filter.',
    }
  - { name: FILes, help: Gives some tables a text file of their own. }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - {
      section: Rows,
      name: file,
      label: Source,
      width: 36,
      hint: Blank is the open one,
      help: 'An extract, a legacy table, a CSV or dBASE file, or any other database.',
    }
  - { name: table, label: Table, width: 36, hint: 'Blank is all, % lists', help: A table or a view. }
  - { name: where, label: Where, width: 54, help: An SQL condition on that table. }
  - {
      name: tableMap,
      label: Table map,
      width: 36,
      remember: true,
      hint: '% lists',
      help: 'A saved one, or LOCAL after MAP or SCAN. Blank copies all as it is.',
    }
  - {
      section: Output,
      name: format,
      label: Format,
      type: choice,
      default: S,
      remember: true,
      choices: { S: SQLite, X: extract, C: csv, J: jsonl, F: fixed, D: dBASE },
      hint: 'SQLite, eXtract, Csv, Jsonl, Fixed, Dbase',
      help: 'A SQLite database gets keys, indexes and checks too.',
    }
  - {
      name: output,
      label: File or folder,
      width: 54,
      remember: true,
      help: 'Several tables of text need a folder. Blank, with Replace, converts an extract in its place.',
    }
  - {
      name: replace,
      label: Replace it,
      type: switch,
      default: 'N',
      help: Y allows a file of that name to be overwritten.,
    }
  - {
      name: sort,
      label: Sort by key,
      type: switch,
      default: 'N',
      help: 'For an extract, whose rows are otherwise in the order in which they were taken.',
    }
  - {
      name: discardLimit,
      label: Discard limit,
      type: number,
      default: '0',
      max: 4294967295,
      hint: 0 is none,
      help: 'The job stops, and writes nothing, when this many rows have been discarded.',
    }

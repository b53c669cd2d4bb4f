title: Record tool
uses: [scroll]
help: 'Enter shows the first records, and what the tool makes of them. Enter with nothing changed writes the file. A dot stands for a byte that is not text.'
commands:
  - { name: MORe, help: 'Moves, a sequence check, exits, limits and the encoding.' }
  - { name: SAVE, operands: '[name]', help: Saves all this under a name. }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
  - { name: LEft, operands: '[columns]', help: Shows columns further left. }
  - { name: RIght, operands: '[columns]', help: Shows columns further right. }
fields:
  - {
      name: open,
      label: File,
      width: 58,
      required: true,
      remember: true,
      help: Any file of records. It needs no layout.,
    }
  - {
      name: recordLength,
      label: Record length,
      min: 0,
      width: 6,
      hint: Blank for lines of text,
      remember: true,
      help: 'In bytes, without the line ending.',
    }
  - { name: first, label: First record, min: 0, width: 10, help: Records count from 1. }
  - { name: last, label: Last record, min: 0, width: 10, help: Blank is the last of the file. }
  - {
      name: find,
      label: Find,
      width: 36,
      hint: "text, or x'0C'",
      help: It must be wholly inside the columns. Case matters.,
    }
  - {
      name: text,
      label: New text,
      width: 36,
      hint: "text, or x'0C'",
      help: The columns are then padded or cut to their width.,
    }
  - { name: start, label: From column, min: 0, width: 6, help: Columns count from 1. }
  - { name: end, label: To column, min: 0, width: 6, help: That column counts. }
  - { name: length, label: New length, min: 0, width: 6, help: 'Records are padded with blanks, or cut.' }
  - {
      name: to,
      label: Line ending,
      type: choice,
      choices: { '': '', crlf: '', lf: '', cr: '', none: '' },
      hint: 'crlf, lf, cr or none',
      help: Blank keeps the one that the file has.,
    }
  - { name: output, label: Output, width: 58, help: The file to write. }
  - { name: replace, label: Replace it, type: switch, default: 'N', help: Y overwrites it. }

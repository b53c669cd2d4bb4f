title: Open a record file
uses: [scroll]
intro: What you leave blank is detected. LAYOUT shows a record field by field, to check it all.
help: A file of fixed, line or length-prefixed records needs a layout. CSV, JSON Lines and dBASE files describe themselves.
commands:
  - { name: LAYout, help: 'Shows the first record field by field, as these settings read it.' }
fields:
  - { name: file, label: File, width: 56, help: 'The data. It may be gzipped, and is then read-only.' }
  - name: layout
    label: Copybooks
    width: 56
    help: 'COBOL or PL/I copybooks, with commas between, which follow each other as one. Or a .fmt, .ebc or .dmt file.'
  - {
      name: encoding,
      label: Code page,
      width: 14,
      hint: 'cp037, cp1047, latin1, utf-8 ...',
      help: 'Any that iconv-lite knows, and the EBCDIC pages 037, 273, 277, 278, 280, 284, 285, 297, 500, 871, 1047 and 1140 to 1149.',
    }
  - {
      name: framing,
      label: Framing,
      width: 14,
      hint: 'fixed, lines, rdw or bdw',
      help: 'With rdw each record follows its length, and with bdw each block of them too.',
    }
  - {
      name: onInvalid,
      label: Invalid fields,
      width: 14,
      hint: 'stop, null or discard',
      help: 'What a field that does not decode does: stops the reading, reads as NULL, or leaves its record out.',
    }
  - {
      section: Records,
      name: record,
      label: Level 1 record,
      width: 32,
      hint: Blank lists them,
      help: Which of the copybook's records the file has.,
    }
  - {
      name: when,
      label: Redefinitions,
      width: 56,
      help: 'When each applies, as BRANCH:FIELD=A,B or BRANCH:CONDITION, with blanks between them.',
    }
  - {
      name: split,
      label: A table for each,
      type: switch,
      default: 'N',
      help: Y makes a table of each of those redefinitions.,
    }
  - {
      name: fileHeader,
      label: File header,
      width: 14,
      hint: 'Bytes, or lines',
      help: 'How much to pass over at the start: lines in a file of lines, else bytes.',
    }
  - { name: fileTrailer, label: File trailer, width: 14, hint: 'Bytes, or lines', help: The same at the end. }
  - {
      name: recordLength,
      label: Record length,
      width: 14,
      hint: Blank is the layout's,
      help: The length of a fixed record.,
    }
  - {
      name: recordPrefix,
      label: Record prefix,
      width: 14,
      hint: Bytes,
      help: Bytes in each record before its first field.,
    }
  - {
      name: lengthField,
      label: Length field,
      width: 32,
      hint: FIELD or FIELD+4,
      help: The field that has each record's length.,
    }
  - {
      name: rdw,
      label: Length words,
      width: 16,
      hint: 'ibm, exclusive, little ...',
      help: 'ibm is big-endian and counts the word itself. The others are exclusive, little and little-exclusive.',
    }
  - {
      name: occurs,
      label: Arrays,
      width: 14,
      hint: padded or tight,
      help: 'Whether unused elements take room. Blank is padded in fixed records, else tight.',
    }
  - {
      section: Numbers,
      name: floats,
      label: Floats,
      width: 14,
      hint: host or ieee,
      help: 'Blank is host in EBCDIC, else IEEE.',
    }
  - {
      name: littleEndian,
      label: Low byte first,
      width: 14,
      hint: native or all,
      help: 'native is COMP-5 and floats, as on a PC. Blank is none.',
    }
  - {
      name: overpunch,
      label: Signed digits,
      width: 14,
      hint: ibm or ascii,
      help: 'How they are written outside EBCDIC: as { and }, or as 0 and p. Both are read.',
    }
  - {
      section: Other formats,
      name: from,
      label: Format,
      width: 14,
      hint: 'fixed, csv, jsonl or dbase',
      help: Where neither the name nor the bytes say.,
    }
  - {
      name: separator,
      label: Separator,
      width: 14,
      hint: 'A character, or tab',
      help: What stands between the fields of a CSV.,
    }
  - {
      name: headerLine,
      label: Header line,
      width: 14,
      hint: 0 is none,
      help: The line of a CSV that has its headings.,
    }
  - { name: decimal, label: Decimal mark, width: 14, hint: point or comma, help: That of a CSV. }
  - { name: allText, label: All text, type: switch, default: 'N', help: Y detects no types. }
  - {
      name: deleted,
      label: Deleted records,
      type: switch,
      default: 'N',
      help: Y also reads those that are marked as deleted.,
    }

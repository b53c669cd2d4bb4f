title: Settings
uses: [settings, scroll]
help: What holds for the whole report.
fields:
  - { name: title, label: Title, help: The middle of the first line. }
  - { name: date, label: Date, width: 10, help: Blank is today. }
  - { name: pageLength, label: Page length, min: 0, width: 6, hint: '25 to 255', help: Blank is 60. }
  - { name: pageLimit, label: Most pages, min: 0, width: 6, help: Blank is no limit. }
  - {
      name: pageNumbers,
      label: Page numbers,
      type: switch,
      default: 'N',
      help: Y puts them on the first line.,
    }
  - { name: mixedCase, label: Mixed case, type: switch, default: 'N', help: N prints capitals. }
  - {
      name: open,
      label: Open,
      width: 54,
      section: Input,
      help: 'A file or, for fields, any source. Blank leaves it to each run.',
    }
  - { name: recordLength, label: Record length, min: 0, width: 6, help: Blank is lines of text. }
  - { name: encoding, label: Encoding, width: 12, help: Blank finds it out. }
  - { name: table, label: Table, width: 32, help: 'For fields, if the source has several.' }
  - { name: layout, label: Layout, width: 54, help: For the fields of a record file. }
  - { name: key.at, label: Key position, min: 0, width: 6, section: Selection, help: Where the key starts. }
  - { name: key.length, label: Key length, min: 0, width: 6, help: Its length. }
  - { name: key.field, label: Or key field, width: 32, help: 'The key, by name.' }
  - { name: key.values, label: Its values, help: 'Only records with one of these, with commas between.' }
  - {
      name: key.nonBlank,
      label: Not blank,
      type: switch,
      default: 'N',
      help: Y takes the records that have any key.,
    }
  - {
      name: reason.at,
      label: Reason position,
      min: 0,
      width: 6,
      help: Only records with a reason code there.,
    }
  - { name: reason.field, label: Or reason field, width: 32, help: 'That code, by name.' }
  - { name: reason.column, label: "Reason's column", min: 0, width: 6, help: Where its text is printed. }

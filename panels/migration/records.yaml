title: Record options
uses: [settings, scroll]
help: Options for fixed records, dBASE and JSON, and limits on the rows that are read.
fields:
  - {
      section: Fixed records,
      name: toLayout,
      label: Layout,
      width: 56,
      help: "A copybook, a format file or a legacy table. Blank is the source's; if it has none, one is worked out and written beside the output.",
    }
  - { name: toRecord, label: Level 1 record, help: 'Which record of that copybook, if it has several.' }
  - {
      name: toWhen,
      label: Redefinitions,
      width: 56,
      help: 'When each applies, as BRANCH:FIELD=A,B, with blanks between them.',
    }
  - {
      name: toEncoding,
      label: Code page,
      width: 14,
      hint: Blank is the source's,
      help: 'Such as cp037 or latin1. It counts for dBASE too.',
    }
  - {
      name: toFraming,
      label: Framing,
      width: 14,
      hint: 'fixed, lines, rdw or bdw',
      help: Blank is the source's.,
    }
  - {
      section: JSON,
      name: nested,
      label: Nested,
      type: switch,
      default: 'N',
      help: Y keeps a copybook's groups and arrays.,
    }
  - {
      section: 'Rows, in this order',
      name: skip,
      label: Skip,
      type: number,
      default: '0',
      hint: Rows,
      help: So many are passed over first.,
    }
  - {
      name: sample,
      label: Sample,
      width: 10,
      hint: 'A fraction, such as 0.1',
      help: 'This share of the rest is taken, evenly spread.',
    }
  - { name: nth, label: Every Nth, type: number, default: '0', hint: 0 is all, help: Only these are taken. }
  - {
      name: skipNth,
      label: Not every Nth,
      type: number,
      default: '0',
      hint: 0 is none,
      help: These are left out.,
    }
  - {
      name: limit,
      label: At most,
      type: number,
      default: '0',
      hint: 0 is no limit,
      help: Reading stops after so many.,
    }
  - {
      name: filter,
      label: Filter,
      width: 56,
      help: 'A condition in the language of flat files, such as left(ZIP,3) = "546" .AND. .NOT. empty(NAME).',
    }

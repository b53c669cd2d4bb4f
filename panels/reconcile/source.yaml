title: Source
uses: [scroll]
help: 'One side of the reconciliation. After Enter, M beside it marks its key and items on a sample.'
fields:
  - {
      name: name,
      label: Name,
      width: 24,
      help: What reports call it. Blank is the name of its table or file.,
    }
  - {
      name: open,
      label: Open,
      width: 56,
      help: 'A file, a pattern, a URL or a saved connection; several with commas between. Blank is the database that is open.',
    }
  - { name: table, label: Table, width: 32, help: Needed if it has several. }
  - { name: where, label: Where, width: 56, help: 'An SQL condition. :name is a variable of the job.' }
  - { name: query, label: Or a query, width: 56, help: 'One SELECT, in place of a table.' }
  - {
      name: report,
      label: Printed report,
      type: switch,
      default: 'N',
      help: 'Y reads it as lines of text, whose fields are marked by position.',
    }
  - { name: layout, label: Layout, width: 56, help: 'A copybook or another layout, for a record file.' }
  - { name: encoding, label: Encoding, width: 12, help: Such as cp037. Blank lets kinset find out. }
  - {
      name: key,
      label: Key,
      width: 44,
      hint: 'a, b',
      section: Extract,
      help: 'A field or an expression for each segment, with commas between.',
    }
  - {
      name: items,
      label: Items,
      width: 44,
      hint: 'name: value',
      help: 'Each item and its expression, as in called: minutes * rate, calls: 1.',
    }
  - { name: when, label: Only if, width: 56, help: A condition that a record must meet. }
  - {
      name: keys,
      label: Keys come,
      type: choice,
      choices: { '': '', before: '', after: '' },
      hint: before or after,
      help: Whether a key stands before or after its detail lines.,
    }
  - {
      name: keep,
      label: 'In a match, keep',
      type: choice,
      choices: { '': '', matched: '', unmatched: '', default: '' },
      hint: 'matched, unmatched or default',
      help: Makes the last two sources a match of sorted keys.,
    }
  - { name: empty, label: Code if empty, min: 0, width: 6, help: The return code if it has no record. }

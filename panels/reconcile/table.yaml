title: Table
uses: [scroll]
help: "translate(field, TABLE) uses a table's own values. A lookup reads one that has a source."
fields:
  - { name: name, label: Name, width: 24, required: true, help: As expressions write it. }
  - {
      name: values,
      label: Values,
      width: 44,
      hint: 'AK: 01, AL: 02',
      help: 'Each value, and what it becomes.',
    }
  - { name: open, label: Or open, width: 56, help: Any source. }
  - { name: table, label: Table, width: 32, help: Needed if that has several. }
  - { name: columns, label: Columns, width: 44, hint: 'name: value', help: Blank is all its own. }
  - {
      name: refresh,
      label: Read it,
      type: choice,
      choices: { '': '', once: '', each: '' },
      hint: once or each,
      help: Whether it is read again for each lookup.,
    }

title: Report
uses: [scroll]
help: 'A report without a file is printed, and kept with the job.'
fields:
  - {
      name: kind,
      label: Kind,
      required: true,
      type: choice,
      choices:
        {
          '': '',
          control: '',
          recap: '',
          results: '',
          columns: '',
          layout: '',
          extracted: '',
          sorted: '',
          accumulated: '',
          history: '',
          trace: '',
        },
      hint: F1 lists the kinds,
      help: 'control, recap, results, columns or layout; or for debugging extracted, sorted, accumulated, history or trace.',
    }
  - {
      name: keys,
      label: Keys,
      type: choice,
      choices: { '': '', all: '', failed: '', balanced: '', none: '' },
      hint: 'all, failed, balanced or none',
      help: 'Blank is the failed keys in a control report, and else all.',
    }
  - { name: title, label: Title, width: 56, help: Its first line. }
  - {
      name: columns,
      label: Columns,
      width: 56,
      help: 'Items and facts such as key, code and RULE.variance, with commas between.',
    }
  - { name: file, label: File, width: 56, help: '{cycle} in its name stands for the cycle.' }
  - { name: replace, label: Replace it, type: switch, default: 'N', help: Y overwrites the file. }
  - {
      name: format,
      label: Format,
      type: choice,
      choices: { '': '', csv: '', fixed: '', jsonl: '' },
      hint: 'csv, fixed or jsonl',
      help: Of a results file.,
    }
  - { name: pageLength, label: Page length, min: 0, width: 6, help: Lines on a page. Blank is no pages. }

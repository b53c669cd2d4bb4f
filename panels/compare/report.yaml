title: Report on a comparison
uses: [scroll]
help: Without a file, the report is shown here. A name with $table in it gives a CSV file for each table.
commands:
  - { name: CSV, help: 'Sets the delimiters, headings and labels of a CSV report.' }
fields:
  - { name: source, label: Compare file, width: 54, required: true, remember: true, help: What to report on. }
  - { name: table, label: Table, width: 32, hint: Blank is all, help: Only this pair of tables. }
  - section: Contents
    name: format
    label: Format
    type: choice
    default: C
    remember: true
    choices: { C: columns, D: sidelabels with the columns that differ, A: sidelabels with all, X: CSV }
    hint: C columns, D or A sidelabels, X CSV
    help: D shows only the key and the values that differ.
  - {
      name: type,
      label: Parts,
      type: choice,
      default: B,
      remember: true,
      choices: { B: both, S: summary, D: details },
      help: The figures or the rows.,
    }
  - name: rows
    label: Rows
    width: 8
    default: DRUOP
    remember: true
    hint: Blank is all. F1 explains
    help: D has direct changes, R related ones, U is unmatched, O an orphan, P a duplicate, and E equal. N adds the columns that are not compared.
  - {
      section: Output,
      name: output,
      label: File,
      width: 32,
      remember: true,
      hint: Blank shows it here,
      help: Only you can read it.,
    }
  - {
      name: replace,
      label: Replace it,
      type: switch,
      default: 'N',
      help: Y allows a file of that name to be overwritten.,
    }
  - {
      name: lines,
      label: Lines a page,
      type: number,
      min: 0,
      max: 99,
      default: '57',
      remember: true,
      help: 0 gives no pages and no titles.,
    }
  - {
      name: extend,
      label: Allow long lines,
      type: switch,
      default: 'N',
      remember: true,
      help: 'With N, a row that is wider than 132 takes several lines.',
    }

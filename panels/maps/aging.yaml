title: Aging
uses: [settings, scroll]
help: What is left blank is taken from the process. Years, months, weeks and days are added in that order, and a day that its month lacks becomes the last.
fields:
  - { name: column, label: Source column, width: 30, required: true, help: The column whose dates are aged. }
  - {
      name: format,
      label: Input format,
      width: 16,
      hint: '* lists',
      help: 'For text and numbers, such as YY/MM/DD or CCYYDDD. A date column needs none.',
    }
  - {
      name: output,
      label: Output format,
      width: 16,
      hint: Blank is the same,
      help: The format in which the aged date is written.,
    }
  - {
      name: pivot,
      label: Pivot year,
      width: 2,
      hint: '0 to 99, usually 65',
      help: A year of two digits from this one up is 19xx.,
    }
  - { section: By, name: years, label: Years, width: 6, hint: '-2500 to 1581', help: Negative goes back. }
  - { name: months, label: Months, width: 6, hint: '-30000 to 30000', help: Negative goes back. }
  - { name: weeks, label: Weeks, width: 6, hint: '-30000 to 30000', help: Negative goes back. }
  - { name: days, label: Days, width: 6, hint: '-99999 to 99999', help: Negative goes back. }
  - { name: date, label: Or to this date, width: 10, hint: YYYY/MM/DD, help: Every value becomes this date. }
  - {
      name: occurrences,
      label: Or times the rule,
      width: 6,
      hint: '0 to 30000',
      help: '4 with NEXTPAYDAY is the fourth payday after the date.',
    }
  - {
      section: Then,
      name: rule,
      label: Aging rule,
      width: 16,
      hint: '* lists',
      help: Moves the result to the next day that the rule picks. NONE moves nothing.,
    }
  - {
      name: table,
      label: Rule table,
      width: 16,
      hint: Usually blank,
      help: A file in the aging-rules folder of KINSET_HOME.,
    }
  - {
      name: propagates,
      label: Propagate,
      type: switch,
      help: 'Y carries the aged value to related tables, as PROP does.',
    }

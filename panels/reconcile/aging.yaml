title: Aging
uses: [scroll]
help: "A key's age is the time from a date in its newest row. For each bucket of ages, the report has the count of keys and the totals."
fields:
  - { name: date, label: Date item, width: 24, required: true, help: From which a key ages. }
  - { name: items, label: Add up, help: 'Amounts or counts, with commas between.' }
  - { name: asOf, label: As of, width: 10, hint: YYYY-MM-DD, help: Blank is today. }
  - { name: buckets, label: Buckets, width: 24, default: '30, 60, 90, 120', help: The oldest age of each. }
  - {
      name: unit,
      label: Unit,
      type: choice,
      default: days,
      choices: { days: '', months: '', years: '' },
      hint: 'days, months or years',
      help: Of those ages.,
    }
  - {
      name: segments,
      label: By key segments,
      type: number,
      default: '0',
      help: A table for each prefix of so many. 0 is one for all.,
    }
  - {
      name: length,
      label: Or characters,
      type: number,
      default: '0',
      help: A table for each prefix of so many.,
    }
  - { name: key, label: Only keys like, help: 'A pattern, in which % stands for any text.' }

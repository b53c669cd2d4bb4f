title: Item
uses: [scroll]
help: 'A named value for each key. It is extracted by a source, calculated, or read from history.'
fields:
  - { name: name, label: Name, width: 24, required: true, help: As sources and rules write it. }
  - { name: label, label: Label, width: 32, help: What reports call it. }
  - {
      name: type,
      label: Type,
      type: choice,
      choices: { '': '', amount: '', count: '', text: '', date: '', time: '' },
      hint: 'amount, count, text, date or time',
      help: Blank is an amount.,
    }
  - {
      name: decimals,
      label: Decimals,
      min: 0,
      width: 2,
      help: "A calculation's result is brought to so many.",
    }
  - {
      name: rounding,
      label: Rounding,
      type: choice,
      choices: { '': '', round: '', truncate: '' },
      hint: round or truncate,
      help: A half is rounded away from zero.,
    }
  - {
      name: missing,
      label: If missing,
      type: choice,
      choices: { '': '', zero: '', skip: '', fail: '' },
      hint: 'zero, skip or fail',
      help: What a rule does for a key that lacks it.,
    }
  - {
      name: each,
      label: In a run of one key,
      type: choice,
      choices: { '': '', sum: '', first: '', last: '' },
      hint: 'sum, first or last',
      section: Extracted,
      help: How records that follow each other are taken.,
    }
  - {
      name: merge,
      label: Between runs,
      type: choice,
      choices:
        {
          '': '',
          sum-replace: '',
          sum-add: '',
          first: '',
          first-nonzero: '',
          last: '',
          min: '',
          max: '',
          must-differ: '',
          must-exceed: '',
          must-be-less: '',
        },
      hint: F1 lists the ways,
      help: 'sum-replace, sum-add, first, first-nonzero, last, min, max, must-differ, must-exceed or must-be-less.',
    }
  - {
      name: calculate,
      label: Calculate,
      width: 52,
      section: Or calculated,
      help: An expression over other items.,
    }
  - {
      name: conditional,
      label: Only by a rule,
      type: switch,
      default: 'N',
      help: 'Y calculates it after the rules, if one that names it holds.',
    }
  - {
      name: history,
      label: Stored item,
      width: 24,
      section: Or from history,
      help: "An item's name, or cycle, run date or run time.",
    }
  - {
      name: cycle,
      label: Cycle,
      min: 0,
      width: 6,
      hint: '0, -1, -2, …',
      help: How many stored cycles back. Blank is -1.,
    }
  - {
      name: mask,
      label: Key mask,
      width: 24,
      help: 'A star keeps that character of the key, and any other takes its place.',
    }

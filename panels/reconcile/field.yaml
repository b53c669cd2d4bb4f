title: Marked field
popUp: true
help: Fields with one condition form a selection group.
fields:
  - {
      name: name,
      label: Name,
      width: 24,
      required: true,
      help: 'For a key segment, the name that the other sources give it.',
    }
  - {
      name: use,
      label: Use,
      type: choice,
      default: K,
      choices: { K: key, I: item, F: field },
      hint: 'K key, I item, F field',
      help: A field alone is for conditions and expressions.,
    }
  - {
      name: type,
      label: Type,
      type: choice,
      default: text,
      choices: { text: '', number: '', date: '', time: '' },
      hint: 'text, number, date or time',
      help: How its text is read.,
    }
  - {
      name: format,
      label: Date format,
      width: 10,
      default: YMD,
      hint: 'YMD, MDY, DMY or YD',
      help: "The order of a date's parts.",
    }
  - {
      name: when,
      label: On lines where,
      width: 48,
      help: "found('TEXT') selects lines with that text, and numeric() those with digits in this field. Blank is every line.",
    }

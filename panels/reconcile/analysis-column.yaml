title: Column
uses: [scroll]
help: 'A figure beside the cycles. Give one of its kinds. A range is two relative cycles, as in -5, 0.'
fields:
  - { name: name, label: Name, width: 16, required: true, help: 'Its heading, by which rules name it.' }
  - {
      name: cycle,
      label: Cycle,
      min: 0,
      width: 6,
      hint: '0, -1, …',
      help: 'The value of one cycle. With a percentage, the cycle that is the part.',
    }
  - { name: constant, label: Constant, width: 16, help: A fixed amount. }
  - { name: average, label: Average of, min: 0, width: 12, help: A range of cycles. }
  - { name: percentage, label: Percentage of, min: 0, width: 12, help: A range of cycles. }
  - { name: variance, label: Variance of, min: 0, width: 12, help: A range of cycles. }
  - { name: deviation, label: Deviation of, min: 0, width: 12, help: A range of cycles. }
  - {
      name: sample,
      label: Of a sample,
      type: switch,
      default: 'N',
      help: Y divides by one less than the count.,
    }
  - { name: decimals, label: Decimals, min: 0, width: 2, help: Blank is 2. }
  - {
      name: rounding,
      label: Rounding,
      type: choice,
      choices: { '': '', round: '', truncate: '' },
      hint: round or truncate,
      help: A half is rounded away from zero.,
    }

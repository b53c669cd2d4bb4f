title: Rule
uses: [scroll]
help: It flags values. Give either a threshold or a fluctuation.
fields:
  - { name: threshold, label: Threshold, width: 16, help: A constant or a column. }
  - {
      name: operator,
      label: Flag values,
      type: choice,
      choices: { '': '', <: '', <=: '', =: '', '<>': '', '>=': '', '>': '' },
      hint: '<, <=, =, <>, >= or >',
      help: How a flagged value stands to it. Blank is below.,
    }
  - { name: fluctuation, label: Or around, width: 16, help: A constant or a column. }
  - {
      name: lower,
      label: Lower tolerance,
      width: 12,
      hint: '10 or 5%',
      help: How far below that a value may be.,
    }
  - {
      name: upper,
      label: Upper tolerance,
      width: 12,
      hint: '10 or 5%',
      help: How far above that a value may be.,
    }
  - { name: code, label: Code, width: 1, help: The character beside a flagged value. Blank is a star. }
  - { name: message, label: Message, help: A line for each flagged value. }

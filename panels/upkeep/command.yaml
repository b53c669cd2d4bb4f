title: Operator command
uses: [scroll]
help: "A code gives a command's syntax, and ? lists the last 15 commands."
fields:
  - {
      name: text,
      label: Command or code,
      width: 44,
      required: true,
      hint: '? lists the last',
      help: 'Such as -DISPLAY THREAD, or DT for its syntax.',
    }

title: Run the archive's actions?
uses: [scroll]
help: kinset runs nothing from a file until you have said that it may.
fields:
  - {
      name: choice,
      label: Its actions,
      type: choice,
      required: true,
      choices: { R: run, S: skip },
      help: S does the work without them.,
    }

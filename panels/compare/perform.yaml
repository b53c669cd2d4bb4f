title: Saved comparisons
help: SAVE, on option 8.1 or 8.2, makes one. What you change in it is saved when it runs.
fields:
  - {
      name: name,
      label: Compare definition,
      width: 32,
      remember: true,
      hint: Blank or % lists,
      help: Its name or a pattern.,
    }

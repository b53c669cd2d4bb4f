title: Utilities
uses: [scroll]
help: 'Each utility runs, in this order, for every object that it suits. Enter shows the script.'
commands:
  - { name: SAVE, operands: name, help: Saves these utilities as a procedure. }
  - { name: TEMPlates, help: Edits what each utility does. }
fields:
  - {
      name: codes,
      label: Utilities,
      width: 32,
      remember: true,
      hint: up to ten codes,
      help: 'Such as RS CK, in their order.',
    }
  - { name: saved, label: Saved procedures, help: They are added. Commas go between. }
  - {
      name: messages,
      label: For MP,
      width: 52,
      help: 'Up to two lines, with a comma between. %TSNAME is the table.',
    }
  - { name: commands, label: For CP, width: 52, help: 'Up to ten operator commands, with commas between.' }
  - {
      name: template,
      label: For US,
      width: 52,
      help: 'A file of SQL, if its name ends in .sql, or else of shell.',
    }

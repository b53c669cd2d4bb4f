title: Procedure
uses: [scroll]
help: Utilities that a script can have added to it.
fields:
  - {
      name: codes,
      label: Utilities,
      width: 40,
      required: true,
      hint: 'RS, CK',
      help: 'Up to ten codes, with commas between.',
    }
  - { name: messages, label: For MP, width: 52, help: 'Up to two lines, with a comma between.' }
  - { name: commands, label: For CP, width: 52, help: 'Up to ten operator commands, with commas between.' }
  - { name: template, label: For US, width: 52, help: A file of SQL or of shell. }
  - {
      name: variables,
      label: Variables,
      width: 36,
      hint: 'NAME: value',
      help: Those that are left out are asked for.,
    }

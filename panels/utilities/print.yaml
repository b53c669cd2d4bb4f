title: Print a report
uses: [scroll]
help: Without an output file the report is shown here.
commands:
  - { name: CHEck, help: Checks the definition and lists it. No record is read. }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - {
      name: report,
      label: Report,
      width: 50,
      hint: Blank lists,
      remember: true,
      help: 'Its name, a YAML file, or a file of parameter records. A blank or a pattern lists them.',
    }
  - { name: input, label: Input, width: 56, help: The file of records. Blank is that of the definition. }
  - { name: output, label: Output, width: 56, help: The file to write. }
  - { name: replace, label: Replace it, type: switch, default: 'N', help: Y overwrites it. }

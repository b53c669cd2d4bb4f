title: Columns
uses: [settings, list, search, scroll]
help: How this table's columns appear. Enter or END applies it; CANCEL leaves it as it was.
commands:
  - { name: DISPlay, operands: ON | OFF, help: 'Shows all columns, or hides all so that you can show a few.' }
  - { name: Zoom, operands: '[column]', help: Shows the settings of one column as a form. }
lineCommands:
  - { name: M, block: MM, count: lines, travels: true, hint: Move, help: Moves columns to an A or B. }
  - { name: A, destination: after, hint: After, help: They go after this one. }
  - { name: B, destination: before, hint: Before, help: They go before this one. }
columns:
  - { name: name, heading: Column, width: 26, help: The column. }
  - { name: type, heading: Type, width: 14, help: 'Its type, with :N if it may be NULL.' }
  - name: shown
    heading: Show
    width: 1
    input: true
    help: N hides it. One column at least must be shown.
  - { name: protect, heading: Protect, width: 1, input: true, help: Y keeps it from being changed. }
  - { name: label, heading: Label, width: 20, input: true, help: A heading in place of its name. }
  - name: alignment
    heading: At
    width: 1
    input: true
    help: 'Where the heading stands: L left, R right, C centre.'

title: Column
popUp: true
uses: [settings, scroll]
help: The settings of one column, with room for a long label.
fields:
  - { name: shown, label: Show, type: switch, help: N hides it. }
  - { name: protect, label: Protect, type: switch, help: Y keeps it from being changed. }
  - { name: label, label: Label, width: 50, help: A heading in place of its name. }
  - {
      name: alignment,
      label: Heading at,
      width: 1,
      hint: 'L, R or C',
      help: 'Left, right or centre. Blank follows the values.',
    }

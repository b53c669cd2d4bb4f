title: Part
uses: [scroll]
help: 'Give a position, a field or a text. A report reads either positions or fields.'
fields:
  - { name: column, label: Print column, min: 0, width: 6, required: true, help: From 1 to 132. }
  - { name: width, label: Width, min: 0, width: 6, required: true, help: How many columns it takes. }
  - { name: at, label: Position, min: 0, width: 6, help: Where the value starts in a record. }
  - { name: packed, label: Packed bytes, min: 0, width: 6, help: 'If it is packed: its digits are printed.' }
  - { name: field, label: Or field, width: 32, help: 'A column of the input, by name.' }
  - { name: text, label: Or text, help: A constant. }
  - { name: print, label: Print the line, type: switch, default: 'N', help: Y ends the line after it. }

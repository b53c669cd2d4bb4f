title: Layout
uses: [list, search, scroll]
help: |
  One record, field by field. A field that does not decode is marked with !!. If many are, or text looks like noise, the copybook, the code page or the framing is wrong. If the fields go wrong from one on, the length of the one before it is.
commands:
  - { name: RECord, operands: number, help: Shows that record. }
  - { name: RIght, label: Next, help: Shows the next record. }
  - { name: LEft, label: Previous, help: Shows the one before. }
  - { name: INValid, help: Goes to the next record that has an invalid field. }
lineCommands:
  - { name: S, hint: All bytes, help: Shows all of the field's bytes and its whole value. }
columns:
  - { name: name, heading: Field, width: 40, help: 'Its name in the layout, with its subscripts.' }
  - { name: offset, heading: At, alignment: right, help: 'Its offset in the record, from 0.' }
  - { name: length, heading: Len, alignment: right, help: Its length in bytes. }
  - { name: type, heading: Type, width: 24, help: 'Its type, and its picture or length.' }
  - { name: hex, heading: Hex, width: 33, help: Its bytes as they are in the file. }
  - { name: value, heading: Value, help: 'What they decode to, and the level 88 conditions that it meets.' }

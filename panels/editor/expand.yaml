title: Expand
popUp: true
escape: CANCEL
help: |
  One value, in slices of 66 characters; the lines below the slice show what follows. Changes are made to a copy: END writes them, and CANCEL or Esc drops them.
lineCommands:
  - { name: '>', count: times, hint: Right, help: Moves right by some characters. }
  - { name: '<', count: times, hint: Left, help: Moves left. }
  - { name: '+', count: times, help: The same as >. }
  - { name: '-', count: times, help: The same as <. }
  - { name: H, help: Shows or hides the hex digits. }
  - { name: UC, writes: true, help: Puts the value in capitals. }
  - { name: LC, writes: true, help: Puts it in small letters. }
  - { name: UL, writes: true, help: Undoes the last change. }
  - { name: UA, writes: true, help: Undoes all changes made here. }
commands:
  - { name: LEFT, operands: '[Page | Half | Max | n]', help: Shows the slice before. }
  - { name: RIGht, operands: '[Page | Half | Max | n]', help: Shows the next slice. }
  - { name: UP, operands: '[Max | n]', help: Goes to the row before. }
  - { name: DOWN, operands: '[Max | n]', help: Goes to the next row. }
  - { name: HEX, operands: '[ON | OFF]', help: Shows the bytes under the text. }
  - name: Find
    operands: '[NEXt | PREv | FIRst | LASt | ALL] value'
    help: Looks for a value in this column.
  - { name: RFind, help: Repeats the last FIND. }
  - name: CHAnge
    operands: '[NEXt | PREv | FIRst | LASt | ALL] value new'
    writes: true
    help: Replaces a value in this column.
  - { name: RCHange, writes: true, minor: true, help: Repeats the last CHANGE. }
  - { name: UNDO, operands: '[LAST | ALL]', writes: true, help: Takes back changes made here. }
  - { name: END, help: Writes the changes and closes. }

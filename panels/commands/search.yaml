title: Commands on lists and texts
commands:
  - name: Find
    operands: '[NEXt | PREv | FIRst | LASt] text'
    help: Goes to the next line that holds the text, in any case.
  - name: RFind
    help: Repeats the last FIND.

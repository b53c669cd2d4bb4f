title: Commands on lists
commands:
  - name: Locate
    operands: start
    help: Goes to the first name that starts so.
  - name: EXPAND
    operands: '[name]'
    help: Shows all of a line that is cut. Without a name it is the line of the cursor.
  - name: RESet
    early: true
    help: Clears the line commands.

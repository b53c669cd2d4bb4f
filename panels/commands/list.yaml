title: Commands on lists
commands:
  - name: Locate
    operands: start
    help: Goes to the first name that starts so.
  - name: RESet
    early: true
    help: Clears the line commands.

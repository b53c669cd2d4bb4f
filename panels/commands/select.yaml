title: Commands on selection lists
commands:
  - name: Select
    operands: name
    help: Chooses a line by its name.
  - name: SORt
    operands: '[heading] [A | D]'
    help: Sorts the list by one of its columns, ascending or descending.

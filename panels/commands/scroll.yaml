title: Commands on panels that scroll
commands:
  - name: UP
    operands: '[Page | Data | Half | Csr | Max | n]'
    help: Scrolls up, by the Scroll field's amount unless one is given.
  - name: DOWN
    operands: '[Page | Data | Half | Csr | Max | n]'
    help: Scrolls down.
  - name: TOP
    help: Goes to the first line.
  - name: BOTtom
    help: Goes to the last lines.

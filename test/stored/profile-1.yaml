version: 1
options:
  columnWidth: 9

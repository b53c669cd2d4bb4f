title: Line
uses: [scroll]
help: 'Headers come first on each page, then headings. MM/DD/YY in them becomes the date.'
fields:
  - { name: text, label: Left half, width: 58, help: It starts in column 1. }
  - { name: right, label: Right half, width: 58, help: It starts in column 67. }
  - { name: space, label: Blank lines, min: 0, width: 1, help: 'Up to 2, before it.' }

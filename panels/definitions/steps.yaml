title: Steps
uses: [search, scroll]
help: What an extract would do, worked out without reading a row. The numbers explain; they are not the order of the queries.
commands:
  - { name: OUTput, operands: '[file] [REPlace]', help: Writes the steps to a file. }

title: New primary key
popUp: true
asks: true
uses: [scroll]
help: A table whose database declares no primary key can have one in the directory.
fields:
  - { name: table, label: Table, hint: Blank lists, help: 'A name, or a pattern with % or *.' }

title: Which schema?
popUp: true
asks: true
uses: [select, list, search, scroll]
help: Tables of the chosen schema go by their bare names. On MariaDB and MySQL a schema is a database.
lineCommands:
  - { name: S, hint: Select, help: Makes it the default schema. }
columns:
  - { name: name, heading: Schema, help: Its name. }

title: Connections
uses: [select, list, search, scroll]
intro: NEW adds a connection. Its name then works wherever a database is asked for.
help: Named connections are kept in connections.yaml under KINSET_HOME. They never hold a password.
commands:
  - { name: NEW, help: Adds a connection. }
lineCommands:
  - { name: S, hint: Change, help: Changes the connection. }
  - { name: T, hint: Test, help: Connects and reads the catalog. }
  - { name: O, hint: Open, help: 'Opens it, and goes to the main menu.' }
  - { name: D, hint: Delete, help: Forgets the connection. }
columns:
  - { name: name, heading: Name, help: What it is called. }
  - { name: address, heading: Address, help: Its URL or file. }
  - { name: schema, heading: Schema, help: The default schema. }
  - { name: production, heading: Mark, help: A production database opens read-only. }

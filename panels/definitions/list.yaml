title: Definitions
uses: [select, list, search, scroll]
help: |
  The definitions of one kind. Keys and relationships that the database declares are listed too, and can only be looked at. The list format under option 0.1 chooses the columns.
commands:
  - { name: NEW, operands: '[name]', help: 'Makes one. For a key, the name is that of its table.' }
  - { name: SHOW, operands: '[pattern]', help: 'Lists only the names that match or, alone, all.' }
lineCommands:
  - { name: S, hint: Open, help: Opens it. }
  - { name: D, hint: Delete, help: 'Deletes it, after a question.' }
  - { name: C, hint: Copy, help: Copies it under another name. }
  - { name: R, help: Renames it. }
  - { name: AT, help: Changes its description and who may use it. }
  - { name: I, help: Shows all that it holds. }
  - { name: E, help: Exports it. }
columns:
  - name: name
    heading: Name
    help: 'A key is named after its table, and a relationship after its child. * is any schema.'
  - { name: summary, heading: Has, help: What it comes to. }
  - { name: owner, heading: Owner, help: Who made it. }
  - { name: security, heading: Security, help: Who may use and change it. }
  - { name: modified, heading: Saved, help: 'When it was last saved, or that the database declares it.' }
  - { name: description, heading: Description, help: What its owner says of it. }

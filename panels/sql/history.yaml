title: SQL history
uses: [select, list, search, scroll]
help: The last 100 texts that were run, the newest first. SQL that may hold a password is never kept.
lineCommands:
  - { name: S, hint: Select, help: Puts the text in the editor. }
  - { name: D, block: DD, count: lines, hint: Delete, help: Forgets the text. }
columns:
  - { name: text, heading: SQL, help: How the text starts. }
  - { name: at, heading: Run, help: When it last ran. }
  - { name: source, heading: 'On', width: 14, help: The database that it ran on. }

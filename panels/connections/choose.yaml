title: Open which?
popUp: true
asks: true
uses: [select, list, search, scroll]
help: The saved connections, and the sample. Option 0.5 adds more.
lineCommands:
  - { name: S, hint: Open, help: Opens it. }
columns:
  - { name: name, heading: Name, help: What it is called. }
  - { name: address, heading: Address, help: Its URL or file. }
  - { name: production, heading: Mark, help: A production database opens read-only. }

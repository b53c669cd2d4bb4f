title: Keys that are carried
uses: [search, scroll]
intro: Enter goes on, and END goes back.
help: Each key that a map changes, with the columns that get its new values too.
commands:
  - { name: OUTput, operands: '[file] [REPlace]', help: Writes this list to a file. }

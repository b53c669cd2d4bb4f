title: Entry
uses: [text-editor, search, scroll]
intro: An expression, or --Lua with code below it. END (F3) checks and takes it.
help: |
  Lua is run for each row. optim.source.getcolumnvalue(name) reads a column, optim.target.setcolumnvalue(value) sets this one, and optim.rejectrow() discards the row. It has no way to files or programs.
commands:
  - { name: END, label: Apply, help: Checks the entry and takes it. CANCEL leaves it as it was. }

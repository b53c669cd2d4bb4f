title: Personal columns
uses: [list, search, scroll]
intro: Change a mask, or D drops a column. A scan can miss some, so look at the rest too.
help: Each column is judged by its name, and by its values in the first 500 rows. Names in free text, and pictures, are not found.
commands:
  - { name: END, label: Take, help: Takes these masks. CANCEL leaves without them. }
lineCommands:
  - { name: D, block: DD, count: lines, hint: Drop, help: Leaves the column as it is. }
columns:
  - { name: name, heading: Column, help: A column that looks personal. }
  - { name: kind, heading: Looks like, width: 12, help: What it seems to hold. }
  - {
      name: expression,
      heading: Mask,
      input: true,
      width: 20,
      help: Any entry of a column map. Blank leaves it as it is.,
    }
  - { name: evidence, heading: By, width: 12, help: 'Its name, or most of its sampled values.' }

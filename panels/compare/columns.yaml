title: Columns to compare
uses: [list, search, scroll]
help: |
  Type over a column of source 2, or blank it to leave the pair out. Numbers under Key make the match key; with none, rows pair by their values.
commands:
  - { name: END, label: Keep, help: Keeps it and goes back. CANCEL leaves it as it was. }
  - { name: SAVE, operands: name, help: 'Saves the pairs as a column map, and uses that.' }
columns:
  - { name: name, heading: Source 1, help: A column of source 1. }
  - { name: type, heading: Type, width: 14, help: Its type there. }
  - { name: partner, heading: Source 2, input: true, help: Its partner. Blank leaves it out. }
  - {
      name: status,
      heading: Status,
      help: 'EQUAL has the same name and MAPPED another; NOTUSED is left out; UNKNOWN is not in source 2; ERROR cannot be compared.',
    }
  - { name: key, heading: Key, input: true, width: 2, help: Its place in the match key. }
  - {
      name: how,
      heading: How,
      input: true,
      width: 7,
      help: 'A tolerance, such as 0.01, 1%, 2s or 1d. Or text, number or time, to compare unlike types as that.',
    }

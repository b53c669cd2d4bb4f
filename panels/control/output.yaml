title: Output
uses: [scroll]
help: A file that the step writes. Its limits go into each capture.
fields:
  - { name: name, label: Item, width: 24, required: true, help: Inputs name it. }
  - {
      name: path,
      label: Path,
      width: 56,
      help: A file or a pattern; several with commas between. Blank leaves it to each run.,
    }
  - {
      name: generation,
      label: Generation,
      min: 0,
      width: 6,
      hint: '0, -1, …',
      help: 'Of the files that a pattern matches, 0 is the last by name. Blank takes all.',
    }
  - { name: maxUses, label: Uses, min: 0, width: 6, section: Limits, help: How often it may be verified. }
  - { name: maxCycles, label: Cycles, min: 0, width: 6, help: How many captures may be newer by then. }
  - { name: maxDays, label: Days, min: 0, width: 6, help: How old it may be by then. }
  - {
      name: layout,
      label: Layout,
      width: 56,
      section: More,
      help: 'Records are counted by it, and not by lines.',
    }
  - { name: encoding, label: Encoding, width: 12, help: For that layout. }
  - {
      name: checks,
      label: Checks,
      width: 40,
      hint: 'found: report',
      help: 'Each check, and ignore, report or fail.',
    }

title: Input
uses: [scroll]
help: 'A file that the step reads, and the capture that it must be.'
fields:
  - { name: name, label: Item, width: 24, required: true, help: What this step calls it. }
  - {
      name: path,
      label: Path,
      width: 52,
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
  - {
      name: from,
      label: Step,
      width: 32,
      required: true,
      section: Captured by,
      help: The step that writes it.,
    }
  - { name: item, label: Its item, width: 24, help: Blank is the same name. }
  - {
      name: anchor,
      label: Anchor,
      type: choice,
      choices: { '': '', cycle: '', newest: '', oldest-unused: '', newest-unused: '' },
      hint: F1 lists them,
      help: "cycle is this step's own, newest the producer's last, and oldest-unused or newest-unused one that this step has not verified.",
    }
  - {
      name: relative,
      label: Relative,
      min: 0,
      width: 6,
      hint: '0, -1, …',
      help: How many captures before the anchor.,
    }
  - {
      name: ifNewerThan.step,
      label: Only if newer than,
      width: 32,
      section: More,
      help: "It is skipped unless its capture is in a later cycle than this step's run.",
    }
  - {
      name: ifNewerThan.relative,
      label: That at,
      min: 0,
      width: 6,
      hint: '0, -1, …',
      help: Which run of that step.,
    }
  - {
      name: ifNewerThan.orLater,
      label: Or ran later,
      type: switch,
      default: 'N',
      help: Y also takes a capture of the same cycle that came after it.,
    }
  - { name: layout, label: Layout, width: 52, help: 'Records are counted by it, and not by lines.' }
  - {
      name: checks,
      label: Checks,
      width: 36,
      hint: 'reused: fail',
      help: 'Each check, and ignore, report or fail.',
    }

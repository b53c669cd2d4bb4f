title: Settings
uses: [settings, scroll]
help: What holds for the whole reconciliation.
fields:
  - {
      name: key,
      label: Key segments,
      width: 44,
      help: 'Their names, with commas between. Blank takes them from the sources.',
    }
  - {
      name: segments,
      label: The base keeps,
      min: 0,
      width: 6,
      hint: segments,
      help: How many segments the first level keeps. Blank is all.,
    }
  - { name: variables, label: Variables, width: 40, hint: 'name: value', help: Their first values. }
  - { name: decimals, label: Decimals, min: 0, width: 2, help: Of calculations and rules. }
  - {
      name: mode,
      label: A return code,
      type: choice,
      choices: { '': '', set: '', zero: '', abort: '' },
      hint: 'set, zero or abort',
      help: 'zero only reports it, and abort makes the run a failure.',
    }
  - {
      name: order,
      label: Key order,
      type: choice,
      choices: { '': '', ascending: '', descending: '', unsorted: '' },
      hint: 'ascending, descending or unsorted',
      help: In which order keys are reported.,
    }
  - {
      name: noKeys,
      label: Code for no keys,
      min: 0,
      width: 6,
      help: The return code if there is no key at all.,
    }
  - {
      name: history.store,
      label: Store,
      type: choice,
      choices: { '': '', all: '', failed: '', balanced: '', none: '' },
      hint: 'all, failed, balanced or none',
      section: History,
      help: Which keys go to history.,
    }
  - { name: history.keep, label: Cycles to keep, min: 0, width: 6, help: For each key. Blank keeps all. }
  - {
      name: history.priorCycles,
      label: Older cycles,
      type: switch,
      default: 'N',
      help: "Y allows a cycle before a key's newest.",
    }
  - {
      name: history.mask,
      label: Key mask,
      width: 24,
      help: 'A star keeps that character of the key, and any other takes its place.',
    }
  - {
      name: entity,
      label: Entity,
      width: 32,
      help: "Jobs of one entity share history. Blank is the job's name.",
    }
  - {
      name: cycle,
      label: Cycle,
      type: choice,
      choices: { '': '', clock: '' },
      hint: clock for today,
      help: Unless a run or a field gives one. Blank is 1.,
    }
  - {
      name: suspense,
      label: Suspense,
      type: switch,
      default: 'N',
      help: Y lets rules add keys to history and delete them.,
    }
  - {
      name: tolerance.over,
      label: Tolerance,
      width: 12,
      hint: '10 or 5%',
      section: The whole job,
      help: 'How many keys, or how much of an item, may fail.',
    }
  - { name: tolerance.item, label: Of the item, width: 24, help: Blank counts keys. }
  - { name: tolerance.code, label: Its code, min: 0, width: 6, help: Blank is 3999. }
  - {
      name: match.items,
      label: Items to match,
      width: 36,
      hint: 'left: right',
      help: 'In a match, the items that must be equal too.',
    }
  - {
      name: match.disorder,
      label: Disorder,
      type: choice,
      choices: { '': '', stop: '', warn: '' },
      hint: stop or warn,
      help: What a key out of order does in a match.,
    }

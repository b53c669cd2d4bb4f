title: Settings
uses: [settings, scroll]
help: Which history is analysed.
fields:
  - { name: entity, label: Entity, width: 32, required: true, help: Or one of its jobs. }
  - { name: items, label: Items, help: With commas between. Blank is every amount and count. }
  - { name: cycles, label: Cycles, min: 0, width: 6, required: true, help: 'How many, with the current one.' }
  - {
      name: cycleTable,
      label: Cycle table,
      width: 32,
      help: Only its cycles count. Blank is all that are stored.,
    }
  - { name: current, label: Current cycle, width: 20, hint: newest or today, help: Unless a run gives one. }
  - { name: from, label: From key, width: 24, help: The first key. }
  - { name: through, label: Through key, width: 24, help: The last key. }
  - {
      name: missing,
      label: Tell of gaps,
      type: switch,
      default: 'N',
      help: Y names the cycles that a key lacks.,
    }

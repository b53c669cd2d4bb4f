title: Level
uses: [scroll]
help: 'A further level adds the same values up again under another part of the key, with the items and rules of the base. YAML gives it its own.'
fields:
  - { name: name, label: Name, width: 24, required: true, help: What reports call it. }
  - { name: segments, label: Key segments, min: 0, width: 6, help: How many it keeps. Blank is all. }
  - { name: length, label: Or characters, min: 0, width: 6, help: How many characters of the key it keeps. }
  - {
      name: codes,
      label: Run for codes,
      min: 0,
      width: 12,
      hint: 'lowest, highest',
      help: It runs only if the code of the level before is in this range.,
    }
  - {
      name: eachKey,
      label: For each key,
      type: switch,
      default: 'N',
      help: "Y applies that range to each key's own code.",
    }
  - {
      name: onlyFailed,
      label: Only failed,
      type: switch,
      default: 'N',
      help: Y takes only the keys under those that failed the level before.,
    }

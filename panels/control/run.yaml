title: Capture or verify
uses: [scroll]
help: 'Enter reads the files, and lists what was found. A step needs no definition if you name its files here.'
commands:
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - {
      name: step,
      label: Step,
      width: 40,
      hint: Blank lists,
      remember: true,
      help: Such as billing.export. A blank or a pattern lists the defined ones.,
    }
  - {
      name: files,
      label: Files,
      width: 46,
      hint: ITEM=PATH,
      help: With commas between. Blank takes those of the definition.,
    }
  - {
      name: from,
      label: Captured by,
      width: 40,
      hint: 'STEP[:ITEM]',
      help: 'The step that wrote them, unless the definition says so.',
    }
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
      label: Captures back,
      type: number,
      default: '0',
      max: 99,
      help: '1 is the capture before the anchor.',
    }
  - {
      name: maxUses,
      label: Most uses,
      type: number,
      default: '0',
      help: How often a file may be verified. 0 leaves it to the definition.,
    }
  - {
      name: maxCycles,
      label: Most cycles,
      type: number,
      default: '0',
      help: How many captures may be newer by then.,
    }
  - { name: maxDays, label: Most days, type: number, default: '0', help: How old it may be by then. }
  - {
      name: cycle,
      label: Cycle,
      width: 14,
      hint: '20260301, or with /RUN',
      help: "Blank is by the definition, or today's next run.",
    }
  - {
      name: rerun,
      label: Rerun,
      type: switch,
      default: 'N',
      help: 'Y repeats the newest cycle, or the one given.',
    }
  - {
      name: checks,
      label: Checks,
      width: 36,
      hint: name=report,
      help: 'Each check, and ignore, report or fail.',
    }
  - { name: store, label: Store, type: switch, default: 'Y', help: 'N only checks, and counts no use.' }

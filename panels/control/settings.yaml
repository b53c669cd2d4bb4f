title: Settings
uses: [settings, scroll]
help: "Blank fields take the site's options. With no cycle rule, each run is today's next."
fields:
  - {
      name: cycle.by,
      label: Cycle by,
      type: choice,
      choices: { '': '', date: '', ordinal: '', file: '', table: '' },
      hint: 'date, ordinal, file or table',
      section: Cycle,
      help: "Where the cycle comes from. Blank, with a reference, takes that step's.",
    }
  - {
      name: cycle.run,
      label: Run,
      type: choice,
      choices: { '': '', zero: '', next: '', last: '' },
      hint: 'zero, next or last',
      help: "000, one more than the reference's, or 999.",
    }
  - {
      name: cycle.reference,
      label: Reference step,
      width: 32,
      help: Whose newest cycle counts. Blank is this step.,
    }
  - {
      name: cycle.file,
      label: Cycle file,
      width: 52,
      help: Columns 16 to 23 of its first line have the cycle.,
    }
  - { name: cycle.table, label: Cycle table, width: 32, help: 'It supplies the cycle, or must have it.' }
  - {
      name: checks,
      label: Checks,
      width: 36,
      hint: 'name: report',
      section: Options,
      help: 'Each check, and ignore, report or fail.',
    }
  - {
      name: mode,
      label: A failed check,
      type: choice,
      choices: { '': '', set: '', report: '', abort: '' },
      hint: 'set, report or abort',
      help: 'set gives exit status 1, report 0 and abort 2.',
    }
  - {
      name: report,
      label: Report,
      type: choice,
      choices: { '': '', exceptions: '', all: '', expanded: '' },
      hint: 'exceptions, all or expanded',
      help: 'all has every check, and expanded adds advice.',
    }
  - { name: keep, label: Cycles to keep, min: 0, width: 6, hint: '1 to 999', help: Blank is 100. }
  - {
      name: store,
      label: Store history,
      type: choice,
      choices: { '': '', 'Y': '', 'N': '' },
      hint: Y or N,
      help: N only checks.,
    }
  - {
      name: autoRerun,
      label: Automatic rerun,
      type: choice,
      choices: { '': '', 'Y': '', 'N': '' },
      hint: Y or N,
      help: "Y takes a second run since the job's start for a rerun.",
    }
  - {
      name: aliases,
      label: Aliases,
      width: 52,
      help: 'Other names that share its definition and history, with commas between.',
    }

title: Run a reconciliation
uses: [scroll]
intro: Enter runs it. CHECK only checks it, and TRY stores nothing.
help: Enter runs it as a job. Blank fields leave things as the definition has them.
commands:
  - { name: CHEck, help: 'Opens each source, and checks all names and types.' }
  - { name: TRY, help: 'Balances, and stores and writes nothing.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - {
      name: job,
      label: Reconciliation,
      width: 44,
      hint: Blank lists,
      remember: true,
      help: 'Its name, or a YAML file. A blank or a pattern lists them.',
    }
  - { name: cycle, label: Cycle, width: 14, hint: '20260301, or with /RUN', help: Up to 8 digits or a date. }
  - {
      name: opens,
      label: Other files,
      width: 40,
      hint: SOURCE=PATH,
      help: 'What some sources open in this run, with commas between.',
    }
  - {
      name: variables,
      label: Variables,
      width: 40,
      hint: NAME=VALUE,
      help: 'Their first values, with commas between.',
    }
  - {
      name: store,
      label: Store,
      type: choice,
      choices: { '': '', all: '', failed: '', balanced: '', none: '' },
      hint: 'all, failed, balanced or none',
      section: For this run,
      help: Which keys go to history.,
    }
  - {
      name: backOut,
      label: Back out,
      type: switch,
      default: 'N',
      help: Y subtracts what the same run once added to history.,
    }
  - {
      name: reports,
      label: Reports,
      width: 32,
      hint: 'control, recap, trace, …',
      help: "Kinds of report, in place of the definition's; or none.",
    }
  - {
      name: keys,
      label: Keys in them,
      type: choice,
      choices: { '': '', all: '', failed: '', balanced: '', none: '' },
      hint: 'all, failed, balanced or none',
      help: Which keys the reports have.,
    }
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
  - { name: bypass, label: Bypass, type: switch, default: 'N', help: 'Y does nothing, with return code 0.' }
  - {
      name: output,
      label: Results file,
      width: 48,
      help: 'A SQLite file of all keys. Without one, the job keeps the failed keys and 50,000 others.',
    }
  - { name: replace, label: Replace them, type: switch, default: 'N', help: Y overwrites existing files. }

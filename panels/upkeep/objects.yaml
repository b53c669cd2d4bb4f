title: Choose objects
uses: [list, search, scroll]
intro: 'Choose with S, A or ALL, under as many patterns as you like. Then SUBMIT.'
help: 'The tables and indexes for which utilities are to run. A backup and a recovery are of the whole database, and need none.'
commands:
  - { name: SUBmit, help: Goes on to the utilities. }
  - { name: ALL, help: Chooses all that are listed. }
  - { name: EXPlode, help: 'Lists only those that are chosen, or all again.' }
  - { name: ACMON, help: Lists by your catalog map. }
  - { name: ACMOFF, help: Lists the real catalog. }
lineCommands:
  - { name: S, hint: Choose, block: SS, count: lines, help: Chooses it. }
  - {
      name: A,
      hint: With dependents,
      help: 'Chooses it, the tables that descend from it, and their indexes.',
    }
  - { name: D, hint: Drop, block: DD, count: lines, help: Takes it out of the choice. }
fields:
  - { name: tables, label: Tables, width: 32, hint: a pattern, help: Blank is all. }
  - { name: indexes, label: Indexes, width: 32, hint: '% lists them all', help: Blank lists none. }
columns:
  - { name: name, heading: Object, help: Its name. }
  - { name: kind, heading: Kind, help: Table or index. }
  - { name: chosen, heading: Choice, help: Whether it is chosen. }

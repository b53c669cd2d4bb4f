title: Archive log
uses: [list, search, scroll]
help: What was done with archives, the newest first. An entry without an end is going on, or was killed.
commands:
  - { name: FILter, help: Lists only some entries. }
columns:
  - { name: name, heading: Started, help: When it began. }
  - { name: ended, heading: Ended, help: When it ended. }
  - {
      name: use,
      heading: Use,
      help: 'Archive, search, restore, browse, delete, subset, load, convert, import, update, retention or drop.',
    }
  - { name: user, heading: User, width: 10, help: Who did it. }
  - { name: mode, heading: Mode, help: 'From a shell, on a panel, or as a detached job.' }
  - { name: file, heading: File, help: The archive. }
  - { name: result, heading: Result, help: How it ended. }

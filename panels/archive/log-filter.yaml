title: Which entries?
uses: [scroll]
help: Blank fields let every entry pass, and % stands for any text.
fields:
  - {
      name: use,
      label: Use,
      width: 4,
      hint: 'ARCH, REST, DELE, …',
      help: 'ARCH, SEAR, REST, BROW, DELE, SUBS, LOAD, CONV, IMPO, UPDA, RETN or DROP.',
    }
  - { name: file, label: File, help: A part of its path. }
  - { name: user, label: User, width: 16, help: Who did it. }
  - { name: mode, label: Mode, width: 5, hint: 'shell, panel or job', help: From where it was run. }
  - { name: since, label: From, width: 10, hint: YYYY-MM-DD, help: That day counts. }
  - { name: until, label: Up to, width: 10, hint: YYYY-MM-DD, help: That day counts. }

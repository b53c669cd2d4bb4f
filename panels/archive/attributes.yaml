title: Attributes of an archive
uses: [scroll]
help: These are in the directory. The file keeps what it was written with.
fields:
  - { name: group, label: Group, width: 16, help: Its label. }
  - { name: description, label: Description, width: 40, help: What it is. }
  - {
      name: security,
      label: Security,
      type: choice,
      choices: { public: '', readonly: '', private: '' },
      hint: 'public, readonly or private',
      help: 'Whether others may change its entry, only use it, or neither.',
    }
  - {
      name: retain,
      label: Retain until,
      width: 10,
      hint: '30D, 7Y, a date or PERM',
      help: A period counts from today. The change goes into the log.,
    }
  - {
      name: shorten,
      label: Allow sooner,
      type: switch,
      default: 'N',
      help: Y allows the retention to end sooner than it did.,
    }

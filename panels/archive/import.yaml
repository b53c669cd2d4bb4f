title: Import an archive
uses: [scroll]
help: The file is verified and registered where it is. It gets the indexes that its access definition asked for.
fields:
  - { name: file, label: Archive, width: 54, required: true, help: A path; ~ is your home folder. }
  - {
      name: security,
      label: Security,
      type: choice,
      default: readonly,
      choices: { public: '', readonly: '', private: '' },
      hint: 'public, readonly or private',
      help: 'Whether others may change its entry, only use it, or neither.',
    }
  - {
      name: indexes,
      label: Edit indexes,
      type: switch,
      default: 'N',
      help: Y goes on to its list of indexes.,
    }

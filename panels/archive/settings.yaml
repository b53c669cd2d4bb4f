title: Archive settings
uses: [settings, scroll]
help: These last as long as the archive panel is open.
fields:
  - {
      name: commitEvery,
      label: Commit every,
      type: number,
      min: 1,
      default: '5000',
      hint: rows,
      help: How many rows one transaction locks and deletes.,
    }
  - {
      name: lockTables,
      label: Lock tables,
      type: switch,
      default: 'N',
      help: 'Y keeps others from changing each table, and commits only at its end.',
    }
  - {
      name: pause,
      label: Pause,
      type: number,
      default: '0',
      hint: ms,
      help: How long to wait after each transaction.,
    }
  - {
      name: timeLimit,
      label: Time limit,
      type: number,
      default: '0',
      hint: 'seconds; 0 is none',
      help: 'The delete stops after this long, and RESTART goes on.',
    }
  - {
      name: discardLimit,
      label: Withheld limit,
      type: number,
      default: '0',
      hint: 0 is none,
      help: The delete stops once so many rows have been withheld.,
    }
  - {
      name: actionCommit,
      label: Commit actions,
      type: number,
      max: 65535,
      default: '0',
      hint: 'rows; 0 is at the end',
      help: For the actions that run while the file is written.,
    }
  - { name: rowList, label: Row list, width: 54, help: A file with the keys of the start rows. }
  - {
      name: withCriteria,
      label: And the criteria,
      type: switch,
      default: 'N',
      help: "With a row list, Y also takes the rows that meet the start table's criteria.",
    }
  - {
      name: duplicate,
      label: Duplicate,
      width: 54,
      help: 'A second copy, which is verified before a row is deleted.',
    }
  - {
      name: registerDuplicate,
      label: Register it,
      type: switch,
      default: 'N',
      help: Y puts the duplicate in the directory too.,
    }
  - {
      name: indexes,
      label: Dense indexes,
      width: 54,
      help: 'TABLE.COLUMN, with commas between, besides those of the definition.',
    }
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
      name: replace,
      label: Replace,
      type: switch,
      default: 'N',
      help: 'Y overwrites an archive that has no rows for deletion, or the entry of a missing file.',
    }
  - {
      name: overrides,
      label: Overrides,
      width: 54,
      help: 'A file of keywords that change this run, such as ARCHIVE_DSN and VAR.',
    }
  - {
      name: detailed,
      label: Detailed report,
      type: switch,
      default: 'N',
      help: Y lists the criteria and the actions.,
    }

title: Restore limits
uses: [settings, scroll]
help: These last as long as the restore panel is open.
fields:
  - {
      name: commitEvery,
      label: Commit every,
      type: number,
      min: 1,
      default: '50000',
      hint: rows,
      help: How many rows go into one transaction.,
    }
  - {
      name: lockTables,
      label: Lock tables,
      type: switch,
      default: 'N',
      help: 'Y keeps others from changing each table, and commits only at its end.',
    }
  - {
      name: discardLimit,
      label: Discard limit,
      type: number,
      default: '0',
      hint: 0 is none,
      help: The job stops once so many rows have been discarded.,
    }
  - {
      name: rowLimit,
      label: Row limit,
      type: number,
      default: '0',
      hint: 0 is none,
      help: 'With more rows, nothing is restored.',
    }
  - {
      name: subset,
      label: Keep the subset,
      width: 54,
      help: 'A file for the selected rows, which is an archive of its own.',
    }
  - {
      name: overrides,
      label: Overrides,
      width: 54,
      help: 'A file of keywords that change this run, such as RESTORE_SQL.',
    }
  - {
      name: detailed,
      label: Detailed report,
      type: switch,
      default: 'N',
      help: Y lists the criteria and the actions.,
    }

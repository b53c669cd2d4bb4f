title: Delete archived rows
uses: [scroll]
intro: The file is verified first. Its marked rows then leave the open database, after you have seen how many they are.
help: A row is withheld if it has changed since it was archived, or if a row that stays refers to it.
commands:
  - {
      name: TABles,
      aliases: [ACM],
      help: 'Lists the marked tables, to leave some out or to set how their rows are found.',
    }
  - {
      name: SHOW,
      operands: CMD | INDexes,
      help: 'Gives the shell command that does the same, or rates the indexes.',
    }
fields:
  - {
      name: file,
      label: Archive,
      width: 54,
      required: true,
      remember: true,
      help: A path; ~ is your home folder.,
    }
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
      name: overrides,
      label: Overrides,
      width: 54,
      help: 'A file of keywords that change this run, such as COMMIT_MINUTES.',
    }
  - {
      name: detailed,
      label: Detailed report,
      type: switch,
      default: 'N',
      help: 'Y lists the criteria, the indexes and the actions.',
    }
  - {
      name: allowProduction,
      label: Allow production,
      type: switch,
      default: 'N',
      help: Y permits changes to a database that is marked as production.,
    }

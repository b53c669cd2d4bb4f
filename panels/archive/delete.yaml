title: Delete archived rows
uses: [scroll]
intro: The file is verified first. Its marked rows then leave the open database, after you have seen how many they are.
help: A row is withheld if it has changed since it was archived, or if a row that stays refers to it.
commands:
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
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
      name: keep,
      label: Keep tables,
      width: 54,
      help: 'Tables whose rows stay though they are marked, with commas between.',
    }
  - {
      name: commitEvery,
      label: Commit every,
      type: number,
      min: 1,
      max: 5000,
      default: '5000',
      hint: rows,
      help: How many rows one transaction locks and deletes.,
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
      name: allowProduction,
      label: Allow production,
      type: switch,
      default: 'N',
      help: Y permits changes to a database that is marked as production.,
    }

title: Subset of an archive
uses: [archive-rows, scroll]
intro: The new archive has all the tables, and only some of their rows. It is not registered, and marks no row for deletion.
help: It takes the start rows, their children and the parents that they need, by the relationships in the file.
commands:
  - { name: COUnt, help: 'Counts the rows, and writes nothing.' }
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
  - { name: start, label: Start table, width: 32, hint: Blank is the archive's, help: Any of its tables. }
  - { name: where, label: Where, width: 54, help: "A condition on the start table, in SQLite's SQL." }
  - { name: output, label: New archive, width: 54, required: true, help: A file that does not exist yet. }

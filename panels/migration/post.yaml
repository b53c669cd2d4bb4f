title: Conversion job
uses: [scroll]
intro: A job file names flat files, filters their records, and posts fields to new files. COUNT tries it out. Enter starts it.
help: The job file has BEGIN and END around each block. The manual's page on flat files describes it.
commands:
  - { name: COUnt, help: 'Runs it and reports, but writes nothing.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }
fields:
  - {
      name: job,
      label: Job file,
      width: 60,
      required: true,
      remember: true,
      help: Paths in it start from its own folder.,
    }

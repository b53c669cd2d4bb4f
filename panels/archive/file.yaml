title: Archive file
uses: [scroll]
help: An archive opens like a database, with its source's keys and relationships. To verify it reads all of it.
fields:
  - {
      name: file,
      label: Archive,
      width: 54,
      required: true,
      remember: true,
      help: A path; ~ is your home folder.,
    }

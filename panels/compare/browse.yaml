title: Browse a compare file
help: It holds all that it shows, so its sources need not be there any more.
fields:
  - {
      name: file,
      label: Compare file,
      width: 54,
      required: true,
      remember: true,
      help: '~ is your home folder.',
    }

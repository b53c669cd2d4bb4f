title: Remove an archive
uses: [scroll]
help: An entry can be imported again. A file that is removed is gone.
fields:
  - {
      name: withFile,
      label: Its file too,
      type: switch,
      default: 'N',
      help: N removes only the entry in the directory.,
    }

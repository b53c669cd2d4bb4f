title: Reload history
uses: [scroll]
help: 'All its rows are stored, or none.'
fields:
  - { name: file, label: File, width: 56, required: true, help: What U wrote. }
  - { name: into, label: Into, width: 32, help: Another entity than their own. }
  - {
      name: replace,
      label: Replace,
      type: switch,
      default: 'N',
      help: Y overwrites rows that are there already.,
    }

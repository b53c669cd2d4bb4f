title: Options
help: Options are yours alone, and are kept in profile.yaml under KINSET_HOME.
options:
  - { option: '1', name: User, summary: 'Colours, lists, capitals and confirmations' }
  - { option: '2', name: Editor, summary: How rows are shown and changed }
  - { option: '3', name: Keys, summary: What the function keys do }
  - { option: '4', name: Site, summary: What is settled for everyone on this machine }
  - { option: '5', name: Connections, summary: 'Named databases, and which are production' }
  - { option: '6', name: Processes, summary: 'Generic relationships, exits and return codes' }

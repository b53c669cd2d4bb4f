title: Commands that choose rows of an archive
commands:
  - { name: CRIteria, help: 'Sets conditions on other tables, and which tables come whole.' }
  - { name: POInt, help: Picks the start rows one by one. }

title: Which archives?
uses: [scroll]
intro: An archive must pass all of these. % stands for any text.
help: Blank fields let every archive pass.
fields:
  - { name: file, label: File, help: A part of its path. }
  - { name: user, label: User, width: 16, help: Who registered it. }
  - { name: group, label: Group, width: 16, help: Its label. }
  - { name: description, label: Description, help: A part of its description. }
  - { name: table, label: Table, width: 32, help: One that it has. }
  - { name: column, label: Column, width: 32, help: One that it has. }
  - { name: since, label: Written from, width: 10, hint: YYYY-MM-DD, help: That day counts. }
  - { name: until, label: Up to, width: 10, hint: YYYY-MM-DD, help: That day counts. }
  - { name: collection, label: Collection, width: 24, help: One that it is in. }
  - { name: from, label: Saved results, width: 54, help: A file that SAVE wrote after a search. }

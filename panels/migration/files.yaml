title: Files of the tables
uses: [settings, list, search, scroll]
intro: A table without a file goes where the panel says. Two may share one.
help: For csv and jsonl.
columns:
  - { name: name, heading: Table, help: A table of the source. }
  - { name: path, heading: File, input: true, help: A path; ~ is your home folder. }

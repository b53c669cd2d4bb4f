title: Write a batch script
popUp: true
asks: true
uses: [scroll]
help: Writes the statements, with the values of their host variables as literals, for kinset sql --file. After B nothing is run; after BP a job runs it.
fields:
  - name: path
    label: File
    required: true
    width: 50
    remember: true
    help: A path; ~ is your home folder.

title: Write a batch script
popUp: true
asks: true
uses: [scroll]
help: Writes the statements, with the values of their host variables as literals, for kinset sql --file. Nothing is run.
fields:
  - name: path
    label: File
    required: true
    width: 50
    remember: true
    help: A path; ~ is your home folder.

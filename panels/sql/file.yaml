title: Import or export
popUp: true
asks: true
uses: [scroll]
help: Importing replaces the text in the editor. Exporting replaces the file.
fields:
  - { name: path, label: File, required: true, width: 50, help: A path; ~ is your home folder. }
  - name: direction
    label: Direction
    type: choice
    default: I
    choices: { I: import, E: export }
    help: 'I reads the file, and E writes it.'

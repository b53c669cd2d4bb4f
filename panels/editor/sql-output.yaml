title: Save the statement
popUp: true
asks: true
uses: [scroll]
help: Writes the SELECT to a file that only you can read.
fields:
  - { name: path, label: File, required: true, remember: true, help: A path; ~ is your home folder. }
  - name: replace
    label: Replace it
    type: switch
    default: 'N'
    hint: N adds to its end
    help: Y replaces what the file holds; N adds the statement after it.

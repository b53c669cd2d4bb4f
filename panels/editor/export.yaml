title: Export
popUp: true
asks: true
uses: [scroll]
help: |
  Writes all the window's rows that meet its join and criteria, in its order, with the columns that are not hidden. Excluded rows are written too.
fields:
  - { name: path, label: File, required: true, width: 50, help: A path; ~ is your home folder. }
  - name: format
    label: Format
    type: choice
    choices: { C: CSV, J: JSON Lines }
    help: CSV has a header, and NULL is an empty field without quotes. JSON Lines has one object a row.
  - name: replace
    label: Replace it
    type: switch
    default: 'N'
    help: Y allows an existing file to be overwritten.

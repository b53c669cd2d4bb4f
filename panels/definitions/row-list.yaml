title: Save the row list
popUp: true
asks: true
uses: [scroll]
help: The list is a text file of keys, which you can edit and use again.
fields:
  - { name: path, label: File, hint: Blank lets kinset keep it, help: A path; ~ is your home folder. }

title: Report
uses: [parts, list, search, scroll]
intro: 'ADD PART, HEADER, HEADING, FOOTER or CHANGE adds one. Also RUN and SETTINGS.'
help: 'Each part puts a value at some columns of a 132-column line, and one that prints ends the line. SETTINGS has the input, the title and the selection. Joined fields are written under YAML.'
commands:
  - { name: ADD, operands: 'Part | HEADEr | HEADIng | Footer | Change', help: Adds one. }
  - { name: RUN, help: 'Saves it, and goes to the print panel.' }
columns:
  - { name: kind, heading: Kind, help: What kind of part it is. }
  - { name: name, heading: Columns, help: Where on the line it is. }
  - { name: summary, heading: Has, help: Its settings. }

title: Files
uses: [select, list, search, scroll]
help: The files of one run. The last line has the checks of the step itself.
lineCommands:
  - { name: S, hint: Checks, help: Shows its identity and its checks. }
columns:
  - { name: name, heading: Item, help: What the step calls it. }
  - { name: state, heading: State, help: 'FAILED sets a return code, and REPORTED does not.' }
  - { name: file, heading: File, help: Its name. }
  - { name: size, heading: Bytes, alignment: right, help: Its size. }
  - { name: uses, heading: Uses, help: How often a captured file has been verified. }
  - { name: exceptions, heading: Exceptions, help: The checks that did not hold. }

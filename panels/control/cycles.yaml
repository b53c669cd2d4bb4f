title: Cycles
uses: [list, search, scroll]
help: 'The captures and verifications of a step, the newest first.'
lineCommands:
  - { name: S, hint: Files, help: Lists its files. }
  - { name: D, hint: Delete, help: 'Deletes it, or a range of cycles.' }
columns:
  - { name: name, heading: Cycle, help: The cycle and run. }
  - { name: phase, heading: Phase, help: Capture or verify. }
  - { name: ran, heading: Ran, help: When it last did. }
  - { name: code, heading: RC, alignment: right, help: Its return code. }
  - { name: files, heading: Files, alignment: right, help: How many it had. }
  - { name: exceptions, heading: Exceptions, alignment: right, help: The checks that did not hold. }
  - { name: reruns, heading: Reruns, alignment: right, help: How often it was repeated. }

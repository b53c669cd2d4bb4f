title: Control step
uses: [parts, list, search, scroll]
intro: ADD OUTPUT or ADD INPUT adds a file. Also CAPTURE, VERIFY and SETTINGS.
help: 'The files that a step writes and reads. SETTINGS has its cycle and its options, and YAML also its own messages. Paths that are not absolute count from the folder of the directory.'
commands:
  - { name: ADD, operands: 'Output | Input', help: Adds a file. }
  - { name: CAPture, help: 'Saves it, and goes to the capture panel.' }
  - { name: VERify, help: 'Saves it, and goes to the verify panel.' }
  - { name: SHOW, operands: CMD, help: Gives the lines that put it in a script or a crontab. }
columns:
  - { name: kind, heading: Part, help: Whether the step writes or reads it. }
  - { name: name, heading: Item, help: What the file is called. }
  - { name: summary, heading: Has, help: Its settings. }

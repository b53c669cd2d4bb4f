title: Script
uses: [text-editor, search, scroll]
intro: 'Change it if you like. RUN runs it as a job, and EXPORT saves it.'
help: A shell script with no password in it. It stops at the first step that fails.
commands:
  - { name: RUN, aliases: [SUBmit], help: Runs it as a job. }
  - { name: EXPOrt, operands: 'file [REPlace]', help: Writes it to a file. }

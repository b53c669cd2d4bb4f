title: Comparing
commands:
  - { name: MOPT, help: Sets how rows are paired where no unique key does it. }
  - { name: SAVE, operands: '[name]', help: 'Saves it as a compare definition, which option 8.3 runs again.' }
  - { name: SHOW, operands: CMD, help: Gives the shell command that does the same. }

title: Variables
uses: [list, search, scroll]
intro: Criteria use a variable as :name. Its value is SQL text, so a string needs its quotes.
help: The extract panel asks for the values, and --var gives them at the shell. A variable without a default must get one each time.
commands:
  - name: END
    label: Apply
    help: Keeps the variables and goes back. CANCEL goes back without the changes.
lineCommands:
  - { name: D, hint: Delete, help: Deletes the variable. }
columns:
  - { name: name, heading: Name, input: true, width: 14, help: 'Letters, digits and _.' }
  - name: default
    heading: Default
    input: true
    width: 24
    help: 'The value if none is given: a literal, or a column.'
  - { name: prompt, heading: Prompt, input: true, help: The words that ask for it. }

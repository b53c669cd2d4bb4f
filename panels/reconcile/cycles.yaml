title: Cycle table
uses: [text-editor, search, scroll]
intro: Type cycles or dates. END sorts and saves them.
help: 'Controlled steps take their cycles from such a table, and an analysis looks only at those in it.'
commands:
  - { name: FILL, operands: date date, help: Adds every day from the first through the second. }
  - { name: END, label: Save, help: Saves it and leaves. CANCEL leaves without saving. }

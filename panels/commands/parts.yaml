title: Commands on the parts of a definition
commands:
  - { name: SETtings, help: Shows what holds for all its parts. }
  - { name: YAML, help: Edits all of it as text. }
  - { name: ATTRibutes, help: Changes its description and who may use it. }
  - { name: SAVE, help: Checks it and saves it. }
  - { name: END, label: Save, help: 'Checks it, saves it and leaves. CANCEL leaves without saving.' }
lineCommands:
  - { name: S, hint: Open, help: Opens its form. }
  - { name: R, help: Opens the form of a new part that is like it. }
  - { name: D, hint: Delete, help: 'Deletes it. If other parts use it, they are listed first.' }

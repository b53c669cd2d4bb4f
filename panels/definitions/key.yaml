title: Primary key
uses: [list, search, scroll]
intro: Type S beside the key's columns, in their order. END saves it.
help: |
  A key in the directory puts rows in order for limits, lists them for point and shoot, and finds them for an update. Nothing keeps it unique. Saving it without columns deletes it.
commands:
  - name: LISt
    operands: UNIque INDexes
    help: "Lists the table's unique indexes. The one that you choose becomes the key."
  - { name: CLEar, help: Takes all columns out of the key. }
  - { name: DELete, help: 'Deletes the key, after a question.' }
  - { name: GENeric, help: Makes the key fit tables of this name in any schema. }
  - { name: ATTRibutes, help: Changes its description and who may use it. }
  - { name: END, label: Save, help: Saves the key and leaves. CANCEL leaves without saving. }
lineCommands:
  - { name: S, count: lines, hint: Add, help: Adds the column to the end of the key. }
  - { name: U, count: lines, hint: Remove, help: Takes it out of the key. }
columns:
  - { name: name, heading: Column, help: Its name. }
  - { name: place, heading: In key, alignment: right, help: Its place in the key. }
  - { name: type, heading: Type, help: 'Its type, with :N if it may be NULL.' }

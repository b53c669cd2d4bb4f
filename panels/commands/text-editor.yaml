title: Commands in the text editor
commands:
  - name: EXTernal
    aliases: [ISPF, SQLEDIT]
    help: Hands the text to the editor that VISUAL or EDITOR names.
  - name: CLEar
    help: Empties the text.
  - name: RESet
    early: true
    help: Clears the line commands and the note lines.
lineCommands:
  - { name: I, count: times, hint: Insert, help: Inserts empty lines below. }
  - { name: D, block: DD, count: lines, hint: Delete, help: Deletes lines. }
  - { name: R, block: RR, count: times, help: Repeats lines. }
  - { name: C, block: CC, count: lines, travels: true, help: Copies lines to an A or B. }
  - { name: M, block: MM, count: lines, travels: true, help: Moves lines to an A or B. }
  - { name: A, destination: after, help: The lines go after this one. }
  - { name: B, destination: before, help: The lines go before this one. }
  - { name: MD, block: MDD, count: lines, help: 'Keeps note lines in the text, as comments.' }

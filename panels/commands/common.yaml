title: Commands on every panel
commands:
  - name: HELP
    operands: '[command | COMMANDS]'
    early: true
    help: Explains the refused row, the message, the field or the command at hand, and else the whole panel.
  - name: END
    help: Leaves the panel.
  - name: CANcel
    early: true
    help: Leaves the panel and drops what was typed on it.
  - name: RETURN
    minor: true
    help: Leaves every panel as END would, back to the main menu. =0.2 does that and then chooses options 0 and 2.
  - name: SPLIT
    early: true
    minor: true
    help: Opens a second screen below the cursor's line, or behind this one if the cursor is near an edge.
  - name: SWAP
    early: true
    minor: true
    help: Changes over to the other screen.
  - name: RETRIEVE
    early: true
    help: Brings back the last command, and the one before it each time again.
  - name: KEYS
    early: true
    help: Sets what the function keys do.
  - name: PFSHOW
    operands: '[ON | OFF]'
    early: true
    help: Shows or hides the line of function keys.

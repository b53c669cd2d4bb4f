title: User options
uses: [settings, scroll]
help: Enter or END saves these for all your sessions. CANCEL leaves them as they were.
fields:
  - name: theme
    label: Theme
    type: choice
    choices: { dark: dark, light: light, mono: mono }
    hint: dark, light or mono
    help: dark is for a terminal with a dark background, and light paints a white one. mono uses no colour, as when NO_COLOR is set.
  - { name: showKeys, label: Show the function keys, type: switch, help: Whether the last line lists them. }
  - name: caps
    label: Type in capitals
    type: switch
    help: Puts edited text and the text of the criteria panels in capitals. CAPS changes it for one session.
  - name: confirmDeletes
    label: Confirm every delete
    type: switch
    help: A delete that cascades to other rows is confirmed in any case.
  - name: listFormat
    label: List format
    type: choice
    choices: { S: short, D: description, F: full }
    help: S lists a table's type and size, D its columns, and F all of that and its key. For definitions, D shows the description and F also the owner.
  - name: underscoreIsWild
    label: _ is a wildcard in names
    type: switch
    help: With N, _ stands for any one character only in a pattern that also has a %.

title: Function keys
uses: [settings, scroll]
help: |
  Each function key runs a command, as if you had typed it. F13 to F24 are the shifted keys, and repeat F1 to F12 unless you set them.

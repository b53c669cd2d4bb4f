title: Confirm
popUp: true
asks: true
uses: [scroll]
intro: Enter goes ahead. END or Esc does not.
help: A step that cannot be taken back in full waits for your word. Enter goes ahead; END or Esc does not.

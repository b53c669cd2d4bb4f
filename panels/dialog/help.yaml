title: Help
uses: [scroll, search]
help: |
  Type over any input field. Nothing happens until you press Enter or a function key.

    Arrows, Tab, Shift-Tab   move the cursor; Tab also completes a command or a name
    Home                     goes to the command line
    End                      goes to the end of a field's text
    Insert                   turns insertion on and off
    Ctrl-K, Ctrl-U           erase to the end of the field, or all of it
    PgUp, PgDn               scroll
    Esc                      closes a pop-up
    Ctrl-C                   stops the running query
    Ctrl-L                   draws the screen again

  Several commands may share a line, with ; between them. Text on the command line becomes the operand of a function key: M then F8 goes to the bottom. / in a Cmd field lists the line commands.

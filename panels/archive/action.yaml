title: Action
uses: [text-editor, search, scroll]
intro: One SQL statement or CALL. :name is a column of the row, or a variable.
help: |
  It runs in the transaction that works on the rows. A CALL can pass :FOP_RETURN_CODE and :FOP_RETURN_MESSAGE, and a SELECT can have columns of those names.

  The code 0 goes on, 1 skips the row, 2 stops the run, 3 commits, and 4 undoes what was done for the row and skips it.
commands:
  - { name: END, label: Keep, help: Keeps the statement and goes back. }
  - { name: LISt, operands: COLumns | VARiables, help: Lists names to add at the end. }
  - { name: SHAresql, help: "Has this event run another's statement, as that then is." }
  - { name: COPysql, help: "Adds a copy of another event's statement." }

title: SQL
uses: [text-editor, search, scroll]
intro: Type SQL, with ; between statements. RUN runs it; END (F3) shows the settings.
help: |
  Statements run in one transaction, on a connection of their own, and are rolled back unless you choose to commit. A name after a colon, as in WHERE id = :id, is a host variable, and you are asked for its value.

  Enter goes to the next line, and Home to the command line. The text stays here while kinset runs, and reaches a file only by EXPORT.
commands:
  - name: RUN
    aliases: [EXECute]
    operands: '[COMMIT | ROLLBACK]'
    help: Runs the statements, and ends as the run panel says unless you say otherwise.
  - { name: PREPare, help: 'Has the database check each statement, and runs none.' }
  - { name: EXPLain, help: "Shows each statement's plan in note lines below it, and runs none." }
  - { name: HIStory, help: 'Lists the SQL that was run before, to bring some back.' }
  - { name: IMPort, operands: '[file]', help: Replaces the text with a file's. }
  - { name: EXPOrt, operands: '[file]', help: 'Writes the text to a file, by default the imported one.' }
  - { name: END, help: 'Goes to the run panel or, if there is no text, leaves.' }
  - { name: CANcel, help: Leaves interactive SQL. The text is kept for next time. }

title: WHERE clause
uses: [text-editor, search, scroll]
intro: Type the condition in the database's own SQL. END (F3) applies it.
help: |
  The condition that rows must meet, without the word WHERE. It may hold subqueries, and combines by AND with the selection criteria. Enter goes to the next line.
commands:
  - { name: END, label: Apply, help: Applies the condition. CANCEL leaves it as it was. }

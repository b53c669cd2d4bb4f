title: WHERE clause
uses: [text-editor, search, scroll]
intro: Type the condition in the database's own SQL. END (F3) applies it.
help: |
  The condition that rows must meet, without the word WHERE. It may hold subqueries, and combines by AND with the selection criteria; in an access definition, by their own AND or OR. Enter goes to the next line.
commands:
  - { name: LISt, operands: SUBS, help: Shows the variables of the access definition. }
  - name: ALIas
    operands: '[name]'
    help: 'Gives the table a correlation name for the condition to use. Alone, it removes it.'
  - { name: END, label: Apply, help: Applies the condition. CANCEL leaves it as it was. }

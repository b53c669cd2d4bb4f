title: Selection criteria
uses: [settings, list, search, scroll]
intro: "Type what follows the column's name in SQL: > 100, LIKE 'A%', IS NULL. A bare value means equal to it."
help: |
  One condition for each of some columns. They also combine, by AND, with the table's WHERE clause. Enter or END applies them; CANCEL leaves them as they were.
commands:
  - { name: LISt, operands: SUBS, help: Shows the variables of the access definition. }
fields:
  - name: combine
    label: Rows must meet
    type: choice
    choices: { A: all of them (AND), O: one of them (OR) }
    help: Whether a row has to meet all the conditions below, or any one.
columns:
  - { name: name, heading: Column, width: 26, help: The column. }
  - { name: type, heading: Type, width: 14, help: 'Its type, with :N if it may be NULL.' }
  - name: predicate
    heading: Condition
    input: true
    help: "Such as = 'MA', BETWEEN 1 AND 9 or IN (1, 2). A bare value is compared as it is, or as a pattern if it has a %."

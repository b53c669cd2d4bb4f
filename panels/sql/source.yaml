title: Program
uses: [list, search, scroll]
intro: 'Mark a statement with O or the cursor. Then PREPARE, EXPLAIN or EXECUTE.'
help: |
  With no mark, the first statement is taken. A block of lines that starts with a subselect takes only that. The file is never changed.

  The three commands take LANG(COB, PLI, C, FOR or ASM), QUAL(schema), APOST or QUOTE, PERIOD or COMMA, and WIDTH(10 to 70), which then stay.
commands:
  - { name: PREPare, operands: '[operands]', help: Has the database check the statement. }
  - { name: EXPLain, operands: '[operands]', help: Shows its plan in note lines. }
  - {
      name: EXECute,
      operands: '[operands]',
      help: 'Runs it. A SELECT opens its rows, and a change waits for you to commit it.',
    }
lineCommands:
  - { name: O, hint: Mark, block: OO, count: lines, help: Marks the statement of a line. }
  - { name: E, block: EE, count: lines, help: Does the same. }
columns:
  - { name: number, heading: Line, alignment: right, help: Its number. }
  - { name: line, heading: Source, help: Its text. }

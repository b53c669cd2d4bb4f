title: SQL
uses: [search, scroll]
intro: OUTPUT saves this to a file.
help: |
  The SELECT behind the window. A name after a colon stands for a value of the current row above. kinset adds conditions on the key to read it a page at a time.
commands:
  - name: OUTput
    operands: '[file] [APPend | REPlace]'
    help: Adds the statement to a file, or replaces the file with it.

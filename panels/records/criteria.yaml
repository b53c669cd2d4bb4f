title: Criteria
uses: [text-editor, search, scroll]
intro: Type the condition that its records meet, as in a WHERE clause. END (F3) keeps it.
help: |
  Where a file has records of several kinds, each kind is a legacy table of its own over the same file, with criteria such as REC_TYPE = 'C'. They are tested before any other field is decoded. -- starts a comment, and Tab completes a column's name.
commands:
  - { name: END, label: Keep, help: Keeps the condition. CANCEL leaves it as it was. }

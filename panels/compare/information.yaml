title: How it was compared
uses: [search, scroll]
help: MATCH columns pair the rows, COMPARE columns are compared, and NOTUSED ones are only shown. DIFF marks columns whose types differ.

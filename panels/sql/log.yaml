title: SQL log
uses: [search, scroll]
help: Each statement that was run, with its outcome. The first line says what was committed.

title: Report
uses: [search, scroll]
help: Each definition, and what became of it.

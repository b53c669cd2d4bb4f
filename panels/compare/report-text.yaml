title: Compare report
uses: [search, scroll]
help: A report that goes to a file has pages and wider lines.

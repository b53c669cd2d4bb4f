title: Tables as a tree
uses: [search, scroll]
help: C is a child of the table above it, and P a parent. A number in brackets is the line on which a table was shown before.

title: Verification
uses: [search, scroll]
help: Each table was read, and checked against the row count and the hash that it was sealed with.

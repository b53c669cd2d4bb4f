title: Indexes
uses: [list, search, scroll]
help: Without an index, each visit to a table reads all of it. A side that is never searched is not analyzed.
columns:
  - { name: name, heading: Relationship, help: Its name. }
  - { name: parent, heading: Parent, help: The table that is referred to. }
  - name: parentIndex
    heading: Index
    help: 'Full if all its columns lead an index, partial if only some do.'
  - { name: child, heading: Child, help: The table that refers to it. }
  - name: childIndex
    heading: Index
    help: 'Full if all its columns lead an index, partial if only some do.'

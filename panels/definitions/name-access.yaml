title: Access definitions
uses: [scroll]
intro: An access definition describes a set of related rows. Name one to open or make it, or just press Enter for the list.
help: It has tables, one of them the start table, criteria, and the relationships to follow. Extracts and browse sessions use it.
fields:
  - name: name
    label: Name
    width: 32
    hint: Blank or SALES.% lists
    help: 'Any name without blanks, such as SALES.OPEN. A pattern has % or *.'
  - name: start
    label: Start table
    width: 32
    hint: 'For a new one, or the list'
    help: A table or a pattern. Only definitions that start there are listed.

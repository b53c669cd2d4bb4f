title: New name
popUp: true
asks: true
uses: [scroll]
help: A name that no other definition of this kind has.
fields:
  - name: name
    label: Name
    required: true
    help: 'For a key it is schema.table. An access definition or a map takes any name without blanks.'

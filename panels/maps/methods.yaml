title: Access methods
popUp: true
uses: [settings, list, search, scroll]
intro: K looks each key up, S reads the table once for many, and B goes by its indexes.
help: How an insert finds out which rows the destination has already. It matters where the key has no index.
columns:
  - { name: name, heading: Table, help: A table of the source. }
  - { name: method, heading: Method, input: true, width: 1, help: 'K, S or B.' }

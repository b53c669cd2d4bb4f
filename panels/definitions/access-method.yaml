title: Access methods
popUp: true
uses: [settings, scroll]
help: The method changes how long an extract takes, never its rows. A SQLite file is read in one query, so there K is the same as A.
fields:
  - name: parentAccess
    label: Parents
    type: choice
    choices: { A: automatic, K: key lookup, S: scan }
    help: K asks for a few keys at a time. S reads the table without an index.
  - name: parentKeys
    label: Keys a query
    width: 4
    hint: 'With K: 1 to 1000'
    help: How many keys one query asks for. Blank is one.
  - name: childAccess
    label: Children
    type: choice
    choices: { A: automatic, K: key lookup, S: scan }
    help: K asks for a few keys at a time. S reads the table without an index.
  - name: childKeys
    label: Keys a query
    width: 4
    hint: 'With K: 1 to 1000'
    help: How many keys one query asks for. Blank is one.

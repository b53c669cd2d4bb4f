version: 1
definitions:
  - kind: reconciliation
    name: sums
    owner: ops
    modified: 2026-12-23 08:17:35
    sources:
      - open: /srv/batch/a.csv
        key:
          - id
        items:
          a: amount
      - open: /srv/batch/b.csv
        key:
          - id
        items:
          b: amount
    rules:
      - name: same
        check: a = b
    history:
      store: all

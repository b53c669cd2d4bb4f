title: New relationship
popUp: true
asks: true
uses: [scroll]
help: The parent is the table that is referred to, and the child the one that refers. Neither needs a key.
fields:
  - { name: parent, label: Parent table, hint: Blank lists, help: The table that is referred to. }
  - { name: child, label: Child table, hint: Blank lists, help: The table that refers to it. }
  - name: name
    label: Name
    hint: Blank is the parent's
    help: It must differ from those of the child's other relationships.

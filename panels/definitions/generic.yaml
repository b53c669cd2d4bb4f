title: Make it generic
popUp: true
asks: true
uses: [scroll]
intro: It will fit tables of these names in any schema.
help: An explicit key or relationship still goes before a generic one.
fields:
  - name: keep
    label: Keep the original
    type: switch
    default: 'N'
    help: Y keeps the explicit one beside it.

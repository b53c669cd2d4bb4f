title: Variables
popUp: true
uses: [scroll]
help: The templates need these. Each value is quoted where it stands.

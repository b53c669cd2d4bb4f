title: No relationship
popUp: true
asks: true
uses: [scroll]
escape: CANCEL
help: Two tables are joined by a relationship. One that you define here is kept in the directory, for every later session.
commands:
  - { name: END, help: Defines it with the other table as the parent. }

title: Delete these rows?
uses: [scroll]
help: These are the rows that would go now. END leaves them all where they are.
fields:
  - { name: answer, label: Type DELETE, width: 8, help: Nothing else starts the job. }

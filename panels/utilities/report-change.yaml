title: Change
uses: [scroll]
help: 'If there are such pairs, only the records are printed in which one differs.'
fields:
  - { name: at, label: Position, min: 0, width: 6, help: Where one value starts. }
  - { name: otherAt, label: Other position, min: 0, width: 6, help: Where the other starts. }
  - { name: length, label: Length, min: 0, width: 6, help: Of both. }
  - { name: field, label: Or field, width: 32, help: 'One value, by name.' }
  - { name: otherField, label: Other field, width: 32, help: 'The other, by name.' }

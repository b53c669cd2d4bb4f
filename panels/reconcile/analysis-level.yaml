title: Level
popUp: true
help: 'Keys that start alike are added together. With both blank, each key is alone.'
fields:
  - { name: segments, label: Key segments, min: 0, width: 6, help: How many it keeps. }
  - { name: length, label: Or characters, min: 0, width: 6, help: How many characters of the key it keeps. }

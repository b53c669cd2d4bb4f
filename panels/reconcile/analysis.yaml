title: History analysis
uses: [parts, list, search, scroll]
intro: ADD LEVEL, ADD COLUMN or ADD RULE adds a part. Also RUN and SETTINGS.
help: 'An analysis sets some cycles of an entity side by side. SETTINGS names the entity. The first level has a line for each key prefix and item, and each further one adds all items together.'
commands:
  - { name: ADD, operands: 'Level | Column | Rule', help: Adds a part. }
  - { name: RUN, help: 'Saves it, and runs it.' }
columns:
  - { name: kind, heading: Part, help: What kind of part it is. }
  - { name: name, heading: Name, help: What it is called. }
  - { name: summary, heading: Has, help: Its settings. }

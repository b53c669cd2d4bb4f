title: Mark fields
uses: [scroll]
help: 'Move the cursor with the arrows. Enter marks the first character of a field, and Enter again its last; leave room for the longest value. Marked fields are underlined on every line that is selected, and the other lines are dim.'
commands:
  - { name: LEft, operands: '[columns]', help: Shows columns further left. }
  - { name: RIght, operands: '[columns]', help: Shows columns further right. }
  - { name: RESet, help: Forgets a first character that was marked. }

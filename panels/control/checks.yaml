title: Checks
uses: [select, list, search, scroll]
help: 'What was checked, the exceptions first. UNKNOWN means that a value was not to be had, and never fails.'
lineCommands:
  - { name: S, hint: Details, help: 'Shows what was expected, and what to do.' }
columns:
  - { name: name, heading: Check, help: Its name. }
  - { name: number, heading: No., help: Its return code is 3000 more. }
  - { name: result, heading: Result, help: How it came out. }
  - { name: level, heading: Level, help: What an exception does. }
  - { name: setBy, heading: Set by, help: Where that level comes from. }
  - { name: actual, heading: Actual, help: What was found. }

title: SQL to create
uses: [search, scroll]
intro: RUN executes this. END goes back.
help: The statements in the order in which they run. Comments say what could not be kept.
commands:
  - { name: RUN, help: Executes the statements. }

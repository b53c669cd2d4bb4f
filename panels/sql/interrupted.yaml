title: Interrupted
popUp: true
asks: true
uses: [scroll]
intro: Enter goes on fetching. BROWSE shows these rows. END stops the script.
help: Ctrl-C while rows are coming in pauses the query, so that you can choose.
commands:
  - { name: Continue, help: Goes on fetching. }
  - { name: Browse, help: Shows the rows so far and gives up the rest. }

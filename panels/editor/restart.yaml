title: Restart
popUp: true
asks: true
uses: [scroll]
intro: Enter commits them and starts over. ROLLBACK drops them and starts over. END goes back.
help: A restart removes all joins and fetches afresh, so the changes so far have to be kept or dropped.
commands:
  - { name: COMmit, help: Keeps the changes and starts over. }
  - { name: ROLLback, help: Drops them and starts over. }

title: Save as an access definition
popUp: true
asks: true
uses: [scroll]
intro: Enter saves it. END leaves without saving. CANCEL goes back to the rows.
escape: CANCEL
help: The definition has the tables that you joined, with their criteria, columns and sort order.
commands:
  - { name: END, help: Ends the session without saving the definition. }
fields:
  - { name: name, label: Name, required: true, help: 'Any name without blanks, such as SALES.OPEN.' }

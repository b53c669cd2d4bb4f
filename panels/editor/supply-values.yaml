title: Values for the new row
popUp: true
asks: true
uses: [scroll]
intro: These columns have no value and no default. Enter inserts the row.
help: You are asked because the editor option to ask for missing values is on. END leaves the row unsent.

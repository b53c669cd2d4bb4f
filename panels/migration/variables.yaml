title: Values for the variables
popUp: true
asks: true
uses: [scroll]
help: Each value is put into the criteria as SQL text, so a string needs its quotes.

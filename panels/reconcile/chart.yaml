title: History
uses: [scroll]
help: "The item's value in each stored cycle of the key, from the oldest at the left. The figures are below, the newest first."

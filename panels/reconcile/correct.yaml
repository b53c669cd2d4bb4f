title: Correct
popUp: true
uses: [scroll]
help: 'Type over the stored values. The row is marked as adjusted, and its return code stays.'

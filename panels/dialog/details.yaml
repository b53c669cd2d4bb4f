title: Details
popUp: true
uses: [scroll]
help: The details of one thing. Enter, Esc or END closes them.

title: Help
popUp: true
uses: [scroll]
intro: Enter closes this. F1 again explains the whole panel.
help: Help on one thing. F1 again gives the help of the whole panel.
commands:
  - { name: HELP, label: More, early: true, help: Explains the whole panel. }

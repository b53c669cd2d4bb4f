title: One address
uses: [scroll]
help: 'Enter shows its label, and how each part came out. Without postal data for its country, only the format of the code is checked.'
fields:
  - { name: street, label: Street, help: It is not validated. }
  - { name: city, label: City, help: 'Or city, state and code in one.' }
  - { name: state, label: State, width: 24, help: Its name or its code. }
  - { name: code, label: Postal code, width: 12, help: Blank looks it up. }
  - { name: country, label: Country, width: 24, default: US, remember: true, help: Its name or its ISO code. }
  - {
      name: first,
      label: Take the first,
      type: switch,
      default: 'N',
      help: Y takes the lowest of several codes.,
    }

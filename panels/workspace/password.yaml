title: Password
popUp: true
asks: true
uses: [scroll]
help: The password is kept in memory until kinset ends, and written nowhere.
fields:
  - { name: password, label: Password, type: secret, help: It shows as stars. }

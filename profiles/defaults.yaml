# A user's profile.yaml overlays these.
options:
  theme: dark
  showKeys: true
  caps: false
  confirmDeletes: false
  listFormat: S
  underscoreIsWild: false
  nullMark: '?'
  delimiter: ';'
  autocommit: true
  showDeleted: true
  fetchLimit: 0
  attributes: false
  hex: false
  sidelabels: false
  columnWidth: 20
  sidelabelWidth: 50
  promptForDefaults: false
  nullAsDefault: false
  autoSwitch: false
  selfJoinCriteria: true
  joinViews: true
  audit: false
keys:
  F1: HELP
  F2: SPLIT
  F3: END
  F4: RETURN
  F5: RFIND
  F6: RCHANGE
  F7: UP
  F8: DOWN
  F9: SWAP
  F10: LEFT
  F11: RIGHT
  F12: RETRIEVE

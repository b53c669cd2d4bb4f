title: Attributes
popUp: true
uses: [settings, scroll]
help: Security keeps colleagues from slips. Whoever may write the directory's file can still get round it.
fields:
  - { name: description, label: Description, width: 44, help: What it is for. }
  - name: security
    label: Security
    type: choice
    choices: { public: public, readonly: readonly, private: private }
    hint: public, readonly or private
    help: Anyone may change a public one. Only its owner may change a readonly one, or use a private one.

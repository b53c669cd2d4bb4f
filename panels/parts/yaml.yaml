title: YAML
uses: [text-editor, search, scroll]
intro: END checks the text and takes it. CANCEL leaves it as it was.
help: 'All that the definition holds, as an exported file has it. The manual explains each setting.'
commands:
  - { name: END, label: Take, help: 'Checks the text, and goes back with it.' }

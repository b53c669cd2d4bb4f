title: Not yet committed
uses: [scroll]
intro: 'END commits it, and ROLLBACK backs it out. Its rows are locked until then.'
help: Any other way out of this panel rolls back.
commands:
  - { name: END, label: Commit, help: Commits the change. }
  - { name: ROLLback, help: Backs it out. }

title: Record tools
help: 'They work on the bytes of any file, so packed and binary fields stay as they are. None changes its input.'
options:
  - { option: '1', name: Test, summary: Test a file }
  - { option: '2', name: Endings, summary: 'Add, change or remove line endings' }
  - { option: '3', name: Range, summary: Copy a range of records }
  - { option: '4', name: Select, summary: Select records by a phrase }
  - { option: '5', name: Replace, summary: Find and replace }
  - { option: '6', name: Resize, summary: Pad or cut records }
  - { option: '7', name: Overlay, summary: Overwrite columns }
  - { option: S, name: Saved, summary: Saved settings }

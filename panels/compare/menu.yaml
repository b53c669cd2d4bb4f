title: Compare
help: Any source can be compared with any other. The results go to a compare file, which can be browsed after the sources have changed.
options:
  - { option: '1', name: Single, summary: One table with another }
  - { option: '2', name: Multiple, summary: 'Two databases, extracts or sets of related rows' }
  - { option: '3', name: Perform, summary: 'Run, change or list the saved comparisons' }
  - { option: B, name: Browse, summary: Look into a compare file }
  - { option: R, name: Report, summary: Print one }

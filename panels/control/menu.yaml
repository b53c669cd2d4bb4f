title: File control
help: 'A step captures the files that it wrote. A later step verifies its inputs against those captures, and fails if a file is another, changed, too old or used too often. Steps need no definition.'
options:
  - { section: Define, option: '1', name: Steps, summary: 'Files, limits, cycles' }
  - { option: C, name: Cycles, summary: Tables of cycles }
  - { section: Run, option: '2', name: Capture, summary: Record what was written }
  - { option: '3', name: Verify, summary: Check what is read }
  - { option: S, name: Start, summary: "Mark a job's fresh run" }
  - { section: Review, option: '4', name: History, summary: From step to check }
  - { option: '5', name: Aged, summary: 'Unused, past a limit' }
  - { option: '6', name: Uses, summary: Who verifies what }
  - { option: '7', name: Listing, summary: Runs by date and cycle }

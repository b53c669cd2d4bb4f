title: Migrate
help: An extract is a file of related rows, cut from the open database. It can be loaded into any other, of any engine.
options:
  - { option: '1', name: Extract, summary: Cut related rows from the open database into a file }
  - { option: '2', name: Insert, summary: Load a file into a database }
  - { option: '3', name: Create, summary: "Build or drop a file's tables, keys and indexes" }
  - { option: '4', name: Convert, summary: 'Write tables in another format, masked if you like' }
  - { option: '5', name: Post, summary: Run a conversion job on flat files }
  - { option: B, name: Browse, summary: Look into a file }
  - { option: R, name: Retry, summary: Restart or retry what did not finish }

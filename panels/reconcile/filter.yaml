title: 'Which rows?'
uses: [scroll]
help: 'Blank fields let every row pass, and % stands for any text.'
fields:
  - { name: file, label: File, width: 56, required: true, help: The file to write. }
  - { name: to, label: To the entity, width: 32, required: true, help: It is made if there is none. }
  - {
      name: format,
      label: Format,
      type: choice,
      default: csv,
      choices: { csv: '', jsonl: '' },
      hint: csv or jsonl,
      help: The format of the file.,
    }
  - { name: replace, label: Replace, type: switch, default: 'N', help: Y overwrites what is there. }
  - { name: key, label: Key, section: Rows, help: 'Its segments, with blanks between or without.' }
  - { name: job, label: Job, help: The job that stored the row. }
  - { name: from, label: From cycle, width: 14, help: The first cycle. }
  - { name: through, label: Through cycle, width: 14, help: The last cycle. }
  - { name: code, label: Return code, width: 6, hint: 'a number, or failed', help: failed is any above 0. }
  - { name: since, label: Run from, width: 10, hint: YYYY-MM-DD, help: That day counts. }
  - { name: until, label: Run up to, width: 10, hint: YYYY-MM-DD, help: That day counts. }

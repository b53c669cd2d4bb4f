title: Compare two sets
uses: [compare, scroll]
intro: A blank source is the database that is open. Enter starts the job.
help: |
  Tables and columns pair by name, whatever their case and underscores. A change marks all its ancestors, so you can walk down to it from any of them.

  A record file that needs a copybook goes by its legacy table, or by a connection that option D has saved.
commands:
  - { name: MAP, help: 'Pairs the tables and their columns, and sets their match keys.' }
  - { name: RELationships, help: 'Asks again which to follow, where two tables have several.' }
fields:
  - {
      section: Source 1,
      name: open1,
      label: Source,
      width: 54,
      remember: true,
      help: 'A connection, URL, database, extract or folder of files.',
    }
  - {
      name: access1,
      label: Access definition,
      width: 32,
      remember: true,
      hint: Blank is all rows,
      help: Only the rows that it takes. % lists them.,
    }
  - {
      section: Source 2,
      name: open2,
      label: Source,
      width: 54,
      remember: true,
      help: 'A connection, URL, database, extract or folder of files.',
    }
  - {
      name: access2,
      label: Access definition,
      width: 32,
      remember: true,
      hint: Blank is all rows,
      help: Only the rows that it takes. % lists them.,
    }
  - {
      name: sameTables,
      label: Only 1's tables,
      type: switch,
      default: 'N',
      remember: true,
      help: 'With N, a table that only source 2 has is a difference.',
    }
  - {
      section: Options,
      name: key,
      label: Match key,
      width: 32,
      hint: Blank is each primary key,
      help: 'Columns with commas between. Each may be TABLE.COLUMN.',
    }
  - {
      name: ignore,
      label: Ignore,
      width: 54,
      help: 'Columns that are not compared, with commas between. Each may be TABLE.COLUMN.',
    }
  - {
      name: output,
      label: Compare file,
      width: 32,
      hint: Blank lasts until the next,
      help: 'Where the results go. Only you can read it.',
    }
  - {
      name: patch,
      label: Patch file,
      width: 32,
      hint: SQL that makes 2 equal 1,
      help: 'kinset writes it, and does not run it.',
    }
  - {
      name: replace,
      label: Replace them,
      type: switch,
      default: 'N',
      help: Y allows a compare file and a patch of those names to be overwritten.,
    }
  - {
      name: keepEqual,
      label: Keep all rows,
      type: switch,
      default: 'N',
      help: 'Y keeps the equal rows of tables of over 10,000 rows too.',
    }
  - {
      name: rowLimit1,
      label: Row limit 1,
      width: 12,
      help: 'If source 1 has more rows, nothing is compared. Blank is no limit.',
    }
  - { name: rowLimit2, label: Row limit 2, width: 12, help: The same for source 2. }

title: Compare two tables
uses: [compare, scroll]
intro: A blank source is the database that is open. Enter starts the job.
help: |
  Columns pair by name, whatever their case and underscores, and values by what they mean. Rows pair by the primary key, unless you name another.

  A record file that needs a copybook goes by its legacy table, or by a connection that option D has saved.
commands:
  - { name: COLumns, aliases: [MAP], help: 'Pairs the columns, and gives some a tolerance.' }
  - { name: MKEY, help: Numbers the columns of the match key. }
fields:
  - {
      section: Source 1,
      name: open1,
      label: Source,
      width: 54,
      remember: true,
      help: 'A connection, URL, legacy table or file.',
    }
  - {
      name: table1,
      label: Table,
      width: 32,
      remember: true,
      hint: Blank or % lists,
      help: 'A table, view or legacy table.',
    }
  - { name: where1, label: Where, width: 54, remember: true, help: An SQL condition on its rows. }
  - {
      section: Source 2,
      name: open2,
      label: Source,
      width: 54,
      remember: true,
      help: 'A connection, URL, legacy table or file.',
    }
  - {
      name: table2,
      label: Table,
      width: 32,
      remember: true,
      hint: Blank is the same,
      help: Its table. % lists them.,
    }
  - { name: where2, label: Where, width: 54, remember: true, help: An SQL condition on its rows. }
  - {
      section: Options,
      name: key,
      label: Match key,
      width: 32,
      hint: Blank is the primary key,
      help: 'The columns that pair rows, with commas between.',
    }
  - { name: ignore, label: Ignore, width: 54, help: 'Columns that are not compared, with commas between.' }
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

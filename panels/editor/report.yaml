title: Report
uses: [scroll]
help: |
  Prints rows to a text file, with the columns as they are set in the editor. Excluded rows print too, and are shown again afterwards. Enter writes the report; the layout is remembered.
fields:
  - { name: path, label: File, required: true, help: A path; ~ is your home folder. }
  - name: replace
    label: Replace it
    type: switch
    help: Y allows an existing file to be overwritten.
  - name: table
    label: Table
    required: true
    width: 24
    hint: 'A name, or T1, T2, ...'
    help: The table to print.
  - name: scope
    label: With
    type: choice
    default: 'N'
    choices: { 'N': no other table, A: all joined tables }
    help: A adds the current row of each table above, and the related rows of the tables below.
  - { name: title, label: Title, help: It heads each page. Blank names the database and the table. }
  - name: linesPerPage
    label: Lines a page
    type: number
    max: 999
    default: '57'
    remember: true
    hint: 0 is unpaged
    help: Pages are separated by form feeds.
  - name: rowsPerTable
    label: Rows a table
    type: number
    default: '0'
    remember: true
    hint: 0 is the fetch limit
    help: 'The most rows of the table, and of each set of related rows.'
  - name: lineWidth
    label: Line width
    type: number
    min: 80
    max: 32767
    default: '132'
    remember: true
    help: The most characters on a line.
  - name: wrap
    label: Wrap columns that overflow
    type: switch
    default: 'Y'
    remember: true
    help: 'Y puts them on further lines; N leaves them out, and says so.'
  - name: columnWidth
    label: Column width
    type: number
    min: 2
    max: 32767
    help: 'Longer text is cut, and counted in the closing message.'
  - name: columnGap
    label: Blanks between columns
    type: number
    max: 20
    default: '1'
    remember: true
    help: The gap between two columns.
  - name: indent
    label: Indent a level
    type: number
    max: 40
    default: '2'
    remember: true
    help: How far each joined table is set in.
  - name: linesBetweenLevels
    label: Lines between tables
    type: number
    max: 3
    default: '1'
    remember: true
    help: Blank lines where the table changes.
  - name: linesBetweenRows
    label: Lines between rows
    type: number
    max: 3
    default: '0'
    remember: true
    help: Blank lines between rows of one table.
  - name: pagePerStartRow
    label: A page for each start row
    type: switch
    default: 'N'
    remember: true
    help: Each row of the start table begins a page.
  - name: omitTableNames
    label: Omit table names
    type: switch
    default: 'N'
    remember: true
    help: Leaves out the line that names each table.
  - name: omitLowerHeadings
    label: Omit lower headings
    type: switch
    default: 'N'
    remember: true
    help: Only the top table gets column headings.
  - name: omitRepeatedHeadings
    label: Omit repeated headings
    type: switch
    default: 'N'
    remember: true
    help: Each table gets its headings once a page.
  - name: includeStacked
    label: Include stacked tables
    type: switch
    default: 'Y'
    remember: true
    help: Also prints joined tables that are stacked out of sight.

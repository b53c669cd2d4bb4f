title: Editor options
uses: [settings, scroll]
help: Enter or END saves these for all your sessions. CANCEL leaves them as they were.
fields:
  - section: Display
    name: columnWidth
    label: Column width
    type: number
    min: 2
    max: 70
    help: A longer value is cut and protected; EXPAND shows it whole.
  - name: sidelabelWidth
    label: Width with sidelabels
    type: number
    min: 50
    max: 32767
    help: The most of a value that sidelabels show, in lines of 50.
  - name: sidelabels
    label: Start with sidelabels
    type: switch
    help: Shows one row at a time down the screen.
  - { name: attributes, label: Show column types, type: switch, help: As the ATTRIBUTES command does. }
  - { name: hex, label: Show hex, type: switch, help: As the HEX command does. }
  - name: showDeleted
    label: Show deleted rows
    type: switch
    help: 'A deleted row stays in view, flagged D.'
  - name: nullMark
    label: NULL mark
    width: 1
    hint: One punctuation mark
    help: Shows and enters NULL. To store the mark itself, type the delimiter after it.
  - name: delimiter
    label: Delimiter
    width: 1
    hint: One punctuation mark
    help: Text loses its trailing blanks unless this follows them.
  - name: fetchLimit
    label: Most rows a table
    type: number
    width: 9
    max: 999999999
    hint: 0 is no limit
    help: Rows are read a page at a time, so no limit is needed for speed. MAX ROWS sets one for a single session.
  - section: Changes
    name: autocommit
    label: Commit after each Enter
    type: switch
    help: With N, changes wait for COMMIT or END, and hold their locks until then. UNDO works either way.
  - name: promptForDefaults
    label: Ask for missing values
    type: switch
    help: For the columns of a new row that you left empty and that have no default in the database.
  - name: nullAsDefault
    label: Missing values are NULL
    type: switch
    help: With N they are blank, zero or now, by type. An empty optional foreign key is always NULL.
  - name: audit
    label: Keep an audit trail
    type: switch
    help: Records each change in the table kinset_audit, in the same transaction. It applies from the next session.
  - section: Joins
    name: autoSwitch
    label: Switch to a table with rows
    type: switch
    help: When the visible table of a stack has no rows for the current row, shows the first that has.
  - name: selfJoinCriteria
    label: Criteria apply on a rejoin
    type: switch
    help: Whether a table's criteria also narrow it where it is joined a second time.
  - name: joinViews
    label: Views can be joined
    type: switch
    help: A view is related through the keys that it shows.

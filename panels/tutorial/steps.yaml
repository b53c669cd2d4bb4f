- text: This is a copy of the sample, so nothing can go wrong. F8 and F7 page, F11 and F10 move sideways. Press F8.
  until: 'CUSTOMERS \(T1\).* (?!1 )\d+ of 200'
- text: "Commands go on the line at the top; Home takes you there. Narrow the rows: type WHERE STATE = 'MA' and press Enter."
  until: Filtered
- text: 'Sort them, best customers first: SORT YTD_SALES D'
  until: Sorted by YTD_SALES
- text: See what this table is related to. Type DIAGRAM and press Enter.
  until: Diagram of CUSTOMERS
- text: Press Tab until the cursor is beside ORDERS, then Enter to join it.
  until: 'ORDERS \(T2\)'
- text: The lower window follows the upper one. Type DOWN T1 to go to the next customer.
  until: 'CUSTOMERS \(T1\).* 2 of'
- text: 'Join once more, by name: JOIN DETAILS'
  until: 'DETAILS \(T3\)'
- text: Move to an ITEM_QUANTITY with the arrows or Tab, type another number over it, and press Enter.
  until: 1 row updated
- text: It is committed, and flagged U. Now type 0 as a quantity (Ctrl-U empties a field) and press Enter.
  until: refused \(E\)
- text: The database refused, and your typing is kept. F1 would say why. Go Home and type UNDO ALL to take both back.
  until: restored
- text: Line commands go in the Cmd field, and / lists them. Type D beside a detail row and press Enter.
  until: 1 row deleted
- text: Type U beside it to bring it back.
  until: restored
- text: 'UNJOIN T2 removes the lower windows. Do that, then look for text: FIND cinema'
  until: '"cinema" is found'
- text: F5 finds the next. SIDELABELS shows one row down the screen; try it.
  until: Row status
- text: 'Long values are cut. Type SIDELABELS to go back, then: EXPAND CREDITCARD_HISTORY'
  until: 'Col: 1'
- text: 'F3 closes this. Then chart a column: STATS YTD_SALES'
  until: Minimum
- text: F3 goes back. EXPORT writes the rows to a file, and REPORT prints them. Type EXPORT to see.
  until: Export CUSTOMERS
- text: 'Esc closes a pop-up. SQL is at hand anywhere. Type ISQL DELETE FROM DETAILS and then the command RUN.'
  until: Rolled back
- text: SQL is rolled back unless you say RUN COMMIT. Type CANCEL to go back to the rows.
  until: 'CUSTOMERS \(T1\)'
- text: That is the editor, and F1 lists the rest. Now for subsets. Press F3 to go to the main menu.
  until: Main menu
  leavesEditor: true
- text: Some relationships are declared nowhere. Type DISCOVER to have them proposed.
  until: Proposed relationships
- text: 'S would accept one. An access definition describes a set of related rows. Open one: type =5, then the name SAMPLE.ORDERS'
  until: Access definition SAMPLE.ORDERS
- text: It starts from the customers in MA. Type SHOW STEPS to see where it goes from there.
  until: Steps of SAMPLE.ORDERS
- text: Press F3, then type EXTRACT. The file is filled in for you; press Enter to start the job.
  until: Extracted [\d,]+ rows
- text: The file holds those rows and all that they need. Type =7.2 and press Enter twice, to load it into a new database.
  until: Loaded tutorial-copy
- text: Jobs go on without you, even if your link drops. Type =J to list them.
  until: kinset . Jobs
- text: Test data must not expose real people. Type =6.S to find the columns that look personal.
  until: Personal columns
- text: 'F3 would save these masks, but the sample has some. Type =6.3, and then the name SAMPLE.CUSTOMERS'
  until: Column map SAMPLE.CUSTOMERS
- text: Each line says what a column gets. Type M beside CITY to mask it, and see its values change below.
  until: 'CITY: before'
- text: Now write a masked copy of the database. Type =7.4, and then the table map SAMPLE.MASKS
  until: Converted [\d,]+ rows
- text: Masked keys were carried to the tables that refer to them. Type BROWSE to look at the copy.
  until: 'choose a table.*tutorial-masked'
- text: A mainframe file is a table too. Type =6.6, and then the name SAMPLE.RETURNS, to see its copybook's fields.
  until: Legacy table SAMPLE.RETURNS
- text: Its file is in EBCDIC, with packed and binary numbers. Type LAYOUT to see a record's bytes beside their values.
  until: Layout of RETURNS
- text: 'A relationship ties the file to the database. Type =BROWSE CUSTOMERS; JOIN RETURNS'
  until: 'SAMPLE.RETURNS \(T2\)'
- text: A conversion job filters flat files and posts their fields to new ones. Type =7.5 and press Enter, to run the sample's.
  until: Posted [\d,]+ records
- text: 'What has changed since yesterday? Type =8.3, then the name SAMPLE.CHANGES, and press Enter once more.'
  until: 'Different: '
- text: Type BROWSE for a summary of each table, and then CUSTOMERS to see its rows.
  until: 'Compare \(source 1 names\)'
- text: R marks a row with a change somewhere below it. Type JOIN ORDERS; JOIN DETAILS to walk down to the value, which > marks.
  until: 'DETAILS \(T3\)'
- text: Old orders can move to an archive. Type =9.1, then Y beside Delete the rows. Confirm the counts with the word DELETE.
  until: Deleted [\d,]+ rows
- text: 'Which archive has a row? Type =9.4; SEARCH, then the table DETAILS and the condition ITEM_QUANTITY > 5'
  until: Searched 1 archive
- text: The file was verified before a row went. Type =9.2 and press Enter, to put them all back.
  until: there already
- text: 'Many archives can be read as one. Type =9.C; NEW OLD; ADD, press Enter to take yours, and then type BROWSE'
  until: 'choose a table.*OLD'
- text: Each use of an archive is on record. Type =9.L to see the log.
  until: 'REST +\S+ +job'
- text: Did the bank pay each refund? Type =R.2, and then SAMPLE.REFUNDS, to balance a mainframe file against a printed report.
  until: '47 balanced, 3 failed'
- text: Three customers are off. Type BROWSE to see them first, and then CHART for the history of the top one.
  until: History of refunded
- text: A batch step can record the files that it wrote. Type =F.2, and then the step SAMPLE.EXPORT
  until: captured 1 file
- text: The next step checks them. Type =F.3, and then SAMPLE.LOAD. The file may be used once, so F3 and Enter then fail.
  until: failed on uses
- text: Record tools need no layout. Type =U.1.S; SAMPLE.DAMAGED and press Enter once more, to see what one would select.
  until: ' Out-'
- text: The same file can be printed. Type =U.3, and then SAMPLE.RETURNED
  until: ORDERED ANOTHER TITLE
- text: Do the postal codes fit their countries? Type =U.4, and then the table CUSTOMERS
  until: Checked [\d,]+ addresses
- text: Try the SQL in a COBOL program. Type =U.E and press Enter; then EXECUTE, and MA for the state.
  until: SQL result
- text: 'Upkeep is a script that you can read first. Type =U.U; ALL; SUBMIT and then the codes RS CK'
  until: 'RUN runs it as a job'
- text: It renews the statistics of each table, and checks it. Type RUN
  until: Ran 1 step
- text: That is the heart of it. Type =X to end the tutorial; option D then opens your own database, and 0.5 saves connections.

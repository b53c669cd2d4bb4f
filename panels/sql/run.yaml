title: Run SQL
uses: [scroll]
help: |
  Enter does the action; its letter on the command line does too. END leaves interactive SQL.

  A script may change these as it goes, with a line .OPTION SQLERRORS or NOSQLERRORS (go on after errors, or not) and ERRORS or NOERRORS (after warnings).
commands:
  - { name: SAVE, help: Keeps these settings for next time. }
fields:
  - name: action
    label: Action
    type: choice
    default: S
    choices: { S: run, E: edit, D: file, B: script, BP: job }
    help: S runs the SQL, E goes back to it, D imports or exports a file, B writes it with its values as a script for kinset sql, and BP also runs that as a job.
  - section: Settings
    name: ending
    label: At the end
    type: choice
    default: R
    choices: { R: roll back, C: commit }
    help: With R nothing is kept, and a statement that cannot be rolled back is refused. With C an error that stops the script still rolls it back.
  - name: rowLimit
    label: Most rows
    type: number
    min: 1
    max: 99999999
    width: 8
    default: '99999999'
    help: For each SELECT.
  - name: columnWidth
    label: Widest column
    type: number
    min: 2
    max: 99999
    default: '99999'
    help: 'Longer text is cut in print. The screen shows up to 70, and EXPAND all of it.'
  - name: continueOnErrors
    label: Go on after an error
    type: switch
    default: 'N'
    help: Y undoes only the statement that failed.
  - name: continueOnWarnings
    label: Go on after a warning
    type: switch
    default: 'N'
    help: N stops and rolls back when a change brings a warning.
  - name: showLog
    label: Always show the log
    type: switch
    default: 'N'
    help: With N it is shown when a script of several statements has an error or a warning.

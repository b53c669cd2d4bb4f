title: Export definitions
uses: [scroll]
help: Writes definitions to a file, for version control or another directory.
fields:
  - { name: path, label: File, required: true, remember: true, help: A path; ~ is your home folder. }
  - name: kind
    label: Kind
    type: choice
    default: ALL
    choices:
      {
        ALL: all,
        AD: access,
        PK: keys,
        REL: relationships,
        CM: column maps,
        TM: table maps,
        CD: compare definitions,
        LT: legacy tables,
        AC: collections,
        RJ: reconciliations,
        HA: history analyses,
        CT: cycle tables,
        ST: control steps,
        RT: record tools,
        RP: reports,
        PR: procedures,
        ACM: catalog maps,
      }
    hint: ALL, AD, PK, REL, CM, TM, … F1 has more
    help: ALL; or AD access definitions, PK keys, REL relationships, CM column maps, TM table maps, LT legacy tables, CD compare definitions, AC collections, RJ reconciliations, HA analyses, CT cycle tables, ST steps, RT record tools, RP reports, PR procedures or ACM catalog maps.
  - { name: names, label: Names, hint: Blank is all, help: 'A name, or a pattern with % or *.' }
  - name: subordinates
    label: With what they rely on
    type: switch
    default: 'Y'
    help: "Adds the keys and relationships of an access definition's tables, and the column maps of a table map."
  - name: form
    label: Form
    type: choice
    default: 'Y'
    remember: true
    choices: { 'Y': YAML, C: CREATE statements }
    help: YAML is easier to read and to compare.
  - name: existing
    label: If the file exists
    type: choice
    default: 'N'
    choices: { 'N': stop, A: append, R: replace }
    help: What to do with a file of that name.
  - name: delete
    label: Delete them afterwards
    type: switch
    default: 'N'
    help: 'The named definitions leave the directory, after a question. What they rely on stays.'

title: Import definitions
uses: [scroll]
help: |
  Reads YAML, CREATE statements for definitions, or the keys in SQL's CREATE TABLE and ALTER TABLE. Keys and relationships are checked against the open database, where it has their tables.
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
    help: Definitions of other kinds in the file are passed over.
  - name: overwrite
    label: Replace them
    type: switch
    default: 'N'
    help: N skips a definition whose name is in the directory.
  - name: goesOn
    label: Go on after an error
    type: switch
    default: 'N'
    help: 'With N, the first error undoes the whole import.'
  - name: genericRelationships
    label: Generic relationships
    type: switch
    default: 'N'
    help: Y makes them fit any schema.
  - name: genericKeys
    label: Generic keys of schema
    width: 20
    hint: '* is all'
    help: The keys of this schema are made to fit any.
  - name: owner
    label: Owner
    width: 20
    default: me
    hint: 'me, file or a user'
    help: "With file or a user's name, the times are those in the file."

title: Definitions to keep
uses: [settings, scroll]
intro: An archive always defines its tables, with their primary keys.
help: A restore that creates tables, and option 9.9, can build only what the archive defines.
fields:
  - {
      name: relationships,
      label: Relationships,
      type: switch,
      default: 'Y',
      help: 'All among its tables, followed or not. A selective restore needs them.',
    }
  - { name: indexes, label: Indexes, type: switch, default: 'Y', help: Those of its tables. }
  - { name: views, label: Views, type: switch, default: 'Y', help: Those that read only its tables. }
  - { name: triggers, label: Triggers, type: switch, default: 'Y', help: Those of its tables. }
  - {
      name: types,
      label: Types,
      type: switch,
      default: 'Y',
      help: 'Without them, a destination must have the types that the tables use.',
    }
  - {
      name: functions,
      label: Functions,
      type: switch,
      default: 'Y',
      help: 'Those that its tables, triggers and views use.',
    }

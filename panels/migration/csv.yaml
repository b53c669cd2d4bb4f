title: CSV
uses: [settings, scroll]
help: What is left blank is as in RFC 4180.
fields:
  - {
      section: Fields,
      name: delimiter,
      label: Delimiter,
      width: 3,
      hint: 'A comma, or TAB',
      help: What stands between fields.,
    }
  - { name: quote, label: Quote, width: 1, hint: 'Usually "', help: What encloses a field that needs it. }
  - {
      name: escape,
      label: Escape,
      width: 1,
      hint: Usually another quote,
      help: What goes before a quote inside a field.,
    }
  - {
      name: spreadsheet,
      label: Guard formulas,
      type: switch,
      default: 'N',
      help: 'Y puts an apostrophe before text that starts with = + - or @.',
    }
  - {
      name: combine,
      label: All in one file,
      type: switch,
      default: 'N',
      help: Y writes the tables one after the other.,
    }
  - {
      section: Header,
      name: header,
      label: Write it,
      type: switch,
      default: 'Y',
      help: N leaves the line of headings out.,
    }
  - {
      name: headerDelimiter,
      label: Delimiter,
      width: 3,
      hint: Usually the same,
      help: What stands between headings.,
    }
  - {
      name: labels,
      label: Use labels,
      type: switch,
      default: 'N',
      help: "Y heads each column with its label in an extract's access definition.",
    }
  - {
      name: beginLabel,
      label: Beginning label,
      width: 24,
      hint: $table is its name,
      help: A heading before the first.,
    }
  - { name: endLabel, label: Ending label, width: 24, help: A heading after the last. }

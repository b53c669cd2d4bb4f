title: CSV report
popUp: true
uses: [settings, scroll]
help: Text is always in quotes and numbers never. A label goes before the quote.
fields:
  - {
      name: delimiter,
      label: Field delimiter,
      width: 1,
      hint: Blank is a comma,
      help: What stands between values.,
    }
  - { name: quote, label: Quote, width: 1, hint: 'Blank is "', help: What encloses text. }
  - {
      name: escape,
      label: Escape,
      width: 1,
      hint: Blank doubles it,
      help: What goes before a quote inside text.,
    }
  - { name: header, label: Header, type: switch, help: Y starts each table with its headings. }
  - {
      name: headerDelimiter,
      label: Its delimiter,
      width: 1,
      hint: Blank is a comma,
      help: What stands between headings.,
    }
  - {
      name: labels,
      label: Column labels,
      type: switch,
      default: 'N',
      help: "Y takes the labels of source 1's access definition.",
    }
  - {
      name: beginLabel,
      label: Begin label,
      width: 20,
      hint: $table is its name,
      help: A heading before the first.,
    }
  - { name: endLabel, label: End label, width: 20, help: A heading after the last. }
  - { name: keyLabel, label: Key label, width: 1, help: It goes before the heading of a key column. }
  - {
      name: linkLabel,
      label: Relationship label,
      width: 1,
      help: It goes before the heading of a relationship's column.,
    }
  - { name: changedLabel, label: Changed label, width: 1, help: It goes before a value that differs. }
  - { name: equalLabel, label: Equal label, width: 1, help: It goes before any other value. }

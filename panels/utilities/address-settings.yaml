title: More settings
uses: [settings, scroll]
help: The manual lists the results that can be posted.
fields:
  - { name: name, label: Name, width: 32, section: Columns, help: Several are joined. }
  - { name: firm, label: Firm, width: 32, help: It passes through. }
  - { name: house, label: House number, width: 32, help: If it is apart from the street. }
  - {
      name: joinStreet,
      label: Join the street,
      type: switch,
      default: 'N',
      help: Y makes one line of its columns.,
    }
  - { name: cityState, label: City and state, width: 32, help: Both in one column. }
  - { name: lastLine, label: With the code, width: 32, help: 'City, state and code in one column.' }
  - { name: block, label: Address block, help: 'Its free lines, with commas between.' }
  - {
      name: seek,
      label: Seek in it,
      width: 36,
      hint: 'country, code, city, …',
      help: 'Some of country, code, city, state and street.',
    }
  - { name: only, label: Only countries, width: 32, section: Matching, help: All others are left unmatched. }
  - {
      name: first,
      label: Take the first,
      type: switch,
      default: 'N',
      help: Y takes the lowest of several codes.,
    }
  - {
      name: confirm,
      label: Confirm if,
      width: 32,
      hint: 'COLUMN=A|B',
      help: 'Such rows are confirmed without a match. <> is for all other values.',
    }
  - { name: labelOnly, label: Only labels, type: switch, default: 'N', help: Y matches nothing. }
  - {
      name: post,
      label: Post,
      width: 36,
      hint: COLUMN=RESULT,
      section: Results,
      help: 'Old or new columns, with commas between.',
    }
  - {
      name: unmatched,
      label: If unmatched,
      width: 32,
      hint: 'city=I, label=B',
      help: 'X nothing, B blanks, I the input, S the result.',
    }
  - { name: upper, label: Capitals, type: switch, default: 'N', help: N writes mixed case. }
  - {
      name: diacritics,
      label: Diacritics,
      type: choice,
      choices: { '': '', remove: '', keep: '', latin1: '' },
      hint: 'remove, keep or latin1',
      help: 'latin1 keeps them, and reads and writes ISO 8859-1.',
    }
  - {
      name: language,
      label: Language,
      type: choice,
      choices: { '': '', EN: '', FR: '', GR: '', SP: '' },
      hint: 'EN, FR, GR or SP',
      help: "Of the label's country: English, French, German or Spanish.",
    }
  - { name: parse, label: Parse the street, type: switch, default: 'N', help: Y takes it apart. }
  - {
      name: splitName,
      label: Split the name,
      type: switch,
      default: 'N',
      help: 'Y gives title, first and last name.',
    }
  - { name: logEvery, label: Log every, min: 0, width: 10, help: So many rows. }
  - { name: limit, label: At most, min: 0, width: 10, help: So many rows. }

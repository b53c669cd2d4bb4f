title: Rule
uses: [scroll]
help: 'A rule has either a check, which says what should hold for each key, or an if, which joins the results of other rules.'
fields:
  - { name: name, label: Name, width: 32, required: true, help: Reports and other rules use it. }
  - { name: check, label: Check, width: 56, help: 'What should hold, as in billed = called.' }
  - { name: tolerance, label: Tolerance, width: 12, hint: '0.05 or 1%', help: How far off it may be. }
  - {
      name: code,
      label: Return code,
      min: 0,
      width: 6,
      hint: '50 to 3999',
      help: For a key that fails it. Blank is 1000.,
    }
  - {
      name: abort,
      label: Abort,
      type: switch,
      default: 'N',
      help: Y ends the run at the first key that fails it.,
    }
  - {
      name: inactive,
      label: Inactive,
      type: switch,
      default: 'N',
      help: Y lets it count only once another rule activates it.,
    }
  - { name: decimals, label: Decimals, min: 0, width: 2, help: Both sides are brought to so many first. }
  - {
      name: rounding,
      label: Rounding,
      type: choice,
      choices: { '': '', round: '', truncate: '' },
      hint: round or truncate,
      help: A half is rounded away from zero.,
    }
  - {
      name: if,
      label: Or if,
      width: 56,
      section: Conditions,
      help: 'Names of rules with NOT, AND, OR and brackets. A name with blanks goes in double quotes.',
    }
  - { name: activate, label: Activate, width: 56, help: 'Inactive rules, with commas between.' }
  - { name: calculate, label: Calculate, width: 56, help: 'Conditional items, with commas between.' }
  - {
      name: suspense,
      label: Suspense,
      width: 20,
      hint: 'add, delete, print',
      help: What becomes of the key in a suspense job.,
    }

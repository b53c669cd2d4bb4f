title: More settings
uses: [settings, scroll]
help: 'A record goes through the limits, the input exit, the sequence check, the first moves, the tool, the last moves and the output exit.'
fields:
  - {
      name: encoding,
      label: Encoding,
      width: 12,
      help: 'Blank is Latin-1, UTF-8 or EBCDIC 037, by the bytes.',
    }
  - {
      name: from,
      label: Its line ending,
      type: choice,
      choices: { '': '', crlf: '', lf: '', cr: '', none: '' },
      hint: 'crlf, lf, cr or none',
      help: Blank finds it out.,
    }
  - {
      name: before,
      label: Moves before,
      width: 36,
      hint: "1:5=20, 'AB'=7",
      help: "Each is FROM:LENGTH=TO, 'text'=TO or x'hex'=TO.",
    }
  - { name: after, label: Moves after, width: 36, help: 'The same, after the tool.' }
  - {
      name: sequence,
      label: Sequence,
      width: 36,
      hint: '1:6, 20:4:P',
      help: Up to 9 segments by which the records must rise. P is packed.,
    }
  - {
      name: onBreak,
      label: On a break,
      type: choice,
      choices: { '': '', end: '', drop: '', keep: '', stop-checking: '' },
      hint: 'end, drop, keep or stop-checking',
      help: What becomes of a record out of sequence. Blank ends the input.,
    }
  - {
      name: inputExit,
      label: Input exit,
      width: 36,
      help: 'A module in your exit folder, and perhaps its parameter after a blank.',
    }
  - { name: outputExit, label: Output exit, width: 36, help: 'The same, before each write.' }
  - { name: skip, label: Skip, min: 0, width: 10, section: Limits, help: So many records first. }
  - { name: sample, label: Sample, width: 10, hint: a fraction, help: 'Then this share, evenly spread.' }
  - { name: nth, label: Every nth, min: 0, width: 6, help: Then only those. }
  - { name: skipNth, label: All but every nth, min: 0, width: 6, help: Then all but those. }
  - { name: limit, label: At most, min: 0, width: 10, help: Then at most so many. }

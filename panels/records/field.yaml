title: Field details
uses: [settings, scroll]
help: All that is known of one field. Without EDIT, only its column and when it applies can be changed.
fields:
  - { name: level, label: Level, width: 4, help: From 1 to 255. }
  - { name: name, label: Name, help: As in the copybook. }
  - { name: column, label: Column, hint: Blank hides it, help: The name of its column. }
  - {
      name: when,
      label: Applies when,
      hint: 'FIELD=A,B or a level 88',
      help: 'For one of several redefinitions. In other records its columns are NULL. One without a value applies when no other does.',
    }
  - { name: redefines, label: Redefines, help: 'The field before it on its level, whose bytes it shares.' }
  - {
      name: type,
      label: Type,
      width: 4,
      hint: CHR NUM DEC BIN FLT OTH GRP ...,
      help: 'Also DAT, a date by its picture, and LOG.',
    }
  - { name: length, label: Length, width: 9, hint: Bytes, help: Of one element. }
  - { name: precision, label: Precision, width: 4, hint: Digits, help: For DEC. Blank is all that fit. }
  - {
      name: scale,
      label: Scale,
      width: 4,
      hint: Decimals,
      help: A negative one stands for zeros before the point that are not stored.,
    }
  - {
      name: sign,
      label: Sign,
      width: 18,
      hint: 'none, trailing, leading ...',
      help: 'For NUM, also trailing separate and leading separate. For DEC and BIN, trailing means signed.',
    }
  - {
      name: form,
      label: Form,
      width: 10,
      hint: 'edited, written, varying ...',
      help: 'For NUM: edited by its picture, or written out; blank is zoned. For CHR: national, varying or justified. For BIN: native. For FLT: ieee.',
    }
  - {
      name: picture,
      label: Picture,
      help: 'It counts for edited numbers and dates, and is only shown for others.',
    }
  - { name: occursFrom, label: Occurs from, width: 9, help: The fewest elements. }
  - { name: occurs, label: Occurs to, width: 9, help: The most elements. }
  - {
      name: dependingOn,
      label: Depending on,
      hint: A field or MAX_OCCURS,
      help: 'The field that has the count. MAX_OCCURS, for the last field, takes it from the length of the record.',
    }
  - {
      name: boundary,
      label: Boundary,
      width: 2,
      hint: '1, 2, 4 or 8',
      help: 'For SYNC: it starts at a multiple of this.',
    }

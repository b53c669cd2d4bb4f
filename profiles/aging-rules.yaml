# Business rules for aging dates. A file of this form in the aging-rules folder of KINSET_HOME adds to it.
version: 1
weekend: [sat, sun]
holidays: [01-01, 12-25]
rules:
  NEXTWORKDAY: { description: A working day, ifClosed: skip }
  PREVWORKDAY: { description: 'A working day, going back', ifClosed: skip, goes: back }
  NEXTPAYDAY:
    {
      description: The 15th and the last of the month or the working day before,
      days: [15, -1],
      ifClosed: earlier,
    }
  ENDOFWEEK: { description: A Friday, weekdays: [fri] }
  STARTOFMONTH: { description: The first of a month, days: [1] }
  ENDOFMONTH: { description: The last of a month, days: [-1] }
  ENDOFQUARTER: { description: The last of a quarter, days: [-1], months: [3, 6, 9, 12] }
  ENDOFYEAR: { description: The last of a year, days: [31], months: [12] }
formats:
  USA: MM/DD/YYYY
  EUR: DD.MM.YYYY
  JULIAN: YYDDD
  LILIAN: DDDDDD

title: Date criterion
popUp: true
uses: [settings, scroll]
help: Give a date or an age, not both. Only rows that are strictly earlier are taken.
fields:
  - { name: date, label: Before, width: 10, hint: YYYY-MM-DD, help: The first date that is not taken. }
  - { name: years, label: Or older than years, width: 5, help: 'Years, months, weeks and days add up.' }
  - { name: months, label: and months, width: 5, help: They count back from today. }
  - { name: weeks, label: and weeks, width: 5, help: They count back from today. }
  - { name: days, label: and days, width: 5, help: They count back from today. }
  - name: format
    label: Format
    width: 12
    hint: 'For text: YY/MM/DD, YYYYDDD'
    help: How a column of text or numbers holds its dates.
  - name: pivot
    label: Pivot year
    width: 2
    hint: From it up is 19xx
    help: 'A year of two digits from this one up is 19xx, and below it 20xx.'

title: Listing
uses: [search, scroll]
help: A report as it would be printed. Lines that are wider than the screen are not wrapped.
commands:
  - { name: LEft, operands: '[n | Max]', help: Scrolls to the left. }
  - { name: RIght, operands: '[n | Max]', help: Scrolls to the right. }
  - { name: OUTput, operands: 'file [REPlace]', help: Writes all of it to a file. }

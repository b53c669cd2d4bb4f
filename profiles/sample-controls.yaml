version: 1
definitions:
  - kind: reconciliation
    name: SAMPLE.REFUNDS
    description: Refunds in a mainframe file against the bank's report
    key: [customer]
    cycle: clock
    sources:
      - open: sample-files/returns.dat
        layout: sample-files/returns.cpy
        encoding: cp037
        key: [CUST_ID]
        items: { refunded: REFUND }
      - open: sample-files/refunds.rpt
        fields:
          customer: { at: 10, length: 5 }
          paid: { at: 19, length: 10, type: number }
        groups:
          - { when: "found('CUSTOMER')", key: { customer: customer } }
          - { when: "found('PAID')", items: { paid: paid } }
    rules:
      - { name: all is paid, check: refunded = paid, code: 1000 }
    messages:
      1000: 'Customer {customer} was due {refunded}, and got {paid}.'
    history: { store: all, keep: 24 }
    reports:
      - { kind: control, keys: failed }
  - kind: analysis
    name: SAMPLE.TRENDS
    description: Refunds that are far from their average
    entity: SAMPLE.REFUNDS
    items: [refunded]
    cycles: 3
    columns:
      - { name: Average, average: [-2, 0] }
    rules:
      - { fluctuation: Average, lower: 40%, upper: 40% }
  - kind: step
    name: SAMPLE.EXPORT
    description: Writes the returns
    outputs:
      - {
          name: returns,
          path: sample-files/returns.dat,
          layout: sample-files/returns.cpy,
          encoding: cp037,
          maxUses: 1,
        }
  - kind: step
    name: SAMPLE.LOAD
    description: Reads them, and may do so only once
    inputs:
      - { name: returns, path: sample-files/returns.dat, from: SAMPLE.EXPORT }
  - kind: record-tool
    name: SAMPLE.DAMAGED
    description: The returns that were damaged, with line endings
    tool: select
    open: sample-files/returns.dat
    output: sample-files/damaged.dat
    recordLength: 60
    find: D
    start: 26
    end: 26
    to: crlf
  - kind: report
    name: SAMPLE.RETURNED
    description: The returns of wrong titles
    open: sample-files/returns.dat
    recordLength: 60
    title: Wrong titles
    pageNumbers: true
    headings: [{ text: 'Return  Customer  Cents  Remark', space: 1 }]
    key: { at: 26, length: 1, values: [W] }
    parts:
      - { column: 1, width: 6, at: 1 }
      - { column: 9, width: 5, at: 7 }
      - { column: 19, width: 5, at: 22, packed: 4 }
      - { column: 26, width: 24, at: 27 }

# What the sample database has in the directory. main stands for the default schema of any database.
version: 1
definitions:
  - kind: relationship
    name: RETURNED_BY
    description: Ties a mainframe file to the database
    parent: main.CUSTOMERS
    child: SAMPLE.RETURNS
    match:
      - { parent: CUST_ID, child: CUST_ID }
  - { kind: key, table: main.SHIP_TO, columns: [SHIP_ID] }
  - { kind: key, table: main.SHIP_INSTR, columns: [SHIP_INSTR_ID] }
  - { kind: key, table: main.MALE_RATES, columns: [RATE_PER_1000] }
  - { kind: key, table: main.FEMALE_RATES, columns: [RATE_PER_1000] }
  - kind: relationship
    name: RCST
    parent: main.CUSTOMERS
    child: main.SHIP_TO
    match: [{ parent: CUST_ID, child: CUST_ID }]
  - kind: relationship
    name: RSTI
    parent: main.SHIP_TO
    child: main.SHIP_INSTR
    match: [{ parent: SHIP_ID, child: SHIP_ID }]
  - kind: relationship
    name: RSO
    parent: main.SALES
    child: main.ORDERS
    match: [{ parent: SALESMAN_ID, child: ORDER_SALESMAN }]
  - kind: relationship
    name: RSMR
    parent: main.SALES
    child: main.MALE_RATES
    match: [{ parent: AGE, child: AGE }, { parent: SEX, child: "'M'" }]
  - kind: relationship
    name: RSFR
    parent: main.SALES
    child: main.FEMALE_RATES
    match: [{ parent: AGE, child: AGE }, { parent: SEX, child: "'F'" }]
  - kind: relationship
    name: RSSL
    parent: main.SALES
    child: main.STATE_LOOKUP
    match: [{ parent: 'SUBSTR(SALESMAN_ID, 1, 2)', child: DISTRICT }]
  - kind: access
    name: SAMPLE.ORDERS
    description: Customers in MA, with their orders
    start: CUSTOMERS
    tables:
      - { name: CUSTOMERS, columns: [{ name: STATE, predicate: "= 'MA'" }] }
      - name: ORDERS
      - name: DETAILS
      - name: ITEMS
      - name: SALES
      - name: SHIP_TO
    relationships:
      - { name: RCO, parent: CUSTOMERS, child: ORDERS }
      - { name: ROD, parent: ORDERS, child: DETAILS }
      - { name: RID, parent: ITEMS, child: DETAILS }
      - { name: RSC, parent: SALES, child: CUSTOMERS }
      - { name: RSO, parent: SALES, child: ORDERS, origin: directory }
      - { name: RCST, parent: CUSTOMERS, child: SHIP_TO, origin: directory }
  - kind: access
    name: SAMPLE.BY.STATE
    description: A state's customers, two orders each
    start: CUSTOMERS
    tables:
      - { name: CUSTOMERS, where: 'STATE = :state' }
      - name: ORDERS
      - name: DETAILS
      - name: SALES
      - { name: ITEMS, reference: true }
    relationships:
      - { name: RCO, parent: CUSTOMERS, child: ORDERS, childLimit: 2 }
      - { name: ROD, parent: ORDERS, child: DETAILS }
      - { name: RSC, parent: SALES, child: CUSTOMERS }
      - { name: RSO, parent: SALES, child: ORDERS, origin: directory }
    variables:
      - { name: state, default: "'MA'", prompt: 'State, in quotes' }
  - kind: access
    name: SAMPLE.OLD.ORDERS
    description: Orders before 2020, to archive
    start: ORDERS
    tables:
      - name: ORDERS
        deleteAfterArchive: true
        columns:
          - { name: ORDER_DATE, before: { date: '2020-01-01' } }
          - { name: CUST_ID, index: dense }
        actions:
          - event: AFTER_REST_ROW
            sharing: NOT_SHARED
            sql: UPDATE ORDERS SET ORDER_POSTED_DATE = :FOP_CURRENT_DATETIME WHERE ORDER_ID = :ORDER_ID
      - { name: DETAILS, deleteAfterArchive: true }
      - name: CUSTOMERS
      - name: ITEMS
    relationships:
      - { name: RCO, parent: CUSTOMERS, child: ORDERS }
      - { name: ROD, parent: ORDERS, child: DETAILS }
      - { name: RID, parent: ITEMS, child: DETAILS }
  - kind: column-map
    name: SAMPLE.CUSTOMERS
    description: Hides who the customers are
    source: CUSTOMERS
    destination: CUSTOMERS
    columns:
      - { name: CUST_ID, from: MASK(CUST_ID) }
      - { name: CUSTNAME, from: FAKE(company) }
      - { name: ADDRESS1, from: FAKE(street) }
      - { name: EMAIL_ADDRESS, from: FAKE(email) }
      - { name: PHONE_NUMBER, from: MASK(PHONE_NUMBER) }
      - { name: NATIONAL_ID, from: 'TRANS PRO=NID, SWI=US, FLDDEF1=(NAME=NATIONAL_ID, DT=VARCHAR)' }
      - { name: CREDITCARD_NUMBER, from: TRANS CCN }
      - { name: CREDITCARD_CVV, from: 'RAND(100, 999)' }
      - name: DRIVER_LICENSE
        from: |-
          --Lua
          local licence = optim.source.getcolumnvalue()
          if licence then optim.target.setcolumnvalue(licence:sub(1, 2) .. '00000000') end
      - { name: CREDITCARD_HISTORY, from: 'NULL' }
  - kind: table-map
    name: SAMPLE.MASKS
    description: Masks customers and salespeople, and ages orders
    tables:
      - { name: CUSTOMERS, columnMap: SAMPLE.CUSTOMERS }
      - name: SALES
        columns:
          - { name: FIRST_NAME, from: FAKE(first_name) }
          - { name: LAST_NAME, from: FAKE(last_name) }
          - { name: NATIONAL_ID, from: MASK(NATIONAL_ID) }
          - { name: PHONE_NUMBER, from: FAKE(phone) }
          - { name: EMAIL_ADDRESS, from: "TRANS EML '=.l , FIRST_NAME LAST_NAME'" }
      - name: ORDERS
        columns:
          - { name: ORDER_ID, from: 'PROP(SEQ(50000, 1))' }
          - { name: ORDER_DATE, from: 'AGE(ORDER_DATE, YEARS=1)' }
          - {
              name: ORDER_SHIP_DATE,
              from: "AGE(ORDER_SHIP_DATE, FORMAT='YYYYMMDD', YEARS=1, RULE=NEXTWORKDAY)",
            }
      - name: SHIP_TO
        columns:
          - { name: ADDRESS1, from: FAKE(street) }
          - { name: IN_CARE_OF, from: FAKE(name) }
          - name: CITY
            from: RAND_LOOKUP(CUSTOMERS, DEST=(CITY, STATE, POSTAL_CODE), VALUES=(CITY, STATE, POSTAL_CODE))

import { newDatabase, numbers } from './databases';

/** A small shop whose rows are few enough to reason about: 20 customers in MA, 19 orders, 12 details of order 211. */
export function shop(more = '') {
  const inMassachusetts = [7053, 7101, 7103, 7118, ...Array.from({ length: 16 }, (_, index) => 7130 + index)];
  const items = 'AD005 CH006 CM012 CM020 DR005 DR009 DR012 DR017 DR021 DR030 DR034 DR038'.split(' ');
  const values = (rows) => rows.map((row) => `(${row})`).join();
  return newDatabase(`
    CREATE TABLE CUSTOMERS (CUST_ID CHAR(5) NOT NULL PRIMARY KEY, CUSTNAME VARCHAR(20) NOT NULL,
      ADDRESS VARCHAR(50), CITY VARCHAR(15), STATE CHAR(2));
    CREATE TABLE ORDERS (ORDER_ID INTEGER PRIMARY KEY,
      CUST_ID CHAR(5) NOT NULL CONSTRAINT RCO REFERENCES CUSTOMERS ON DELETE RESTRICT,
      ORDER_DATE DATE NOT NULL DEFAULT '1998-01-01',
      FREIGHT DECIMAL(4,2) CONSTRAINT FREIGHT_PAID CHECK (FREIGHT >= 0),
      ORDER_POSTED TIMESTAMP, ORDER_SALESMAN CHAR(6), ORDER_SHIP_DATE CHAR(8), ORDER_REMARKS VARCHAR(20));
    CREATE TABLE ITEMS (ITEM_ID CHAR(5) NOT NULL PRIMARY KEY, DESCRIPTION VARCHAR(72));
    CREATE TABLE DETAILS (ORDER_ID INTEGER NOT NULL REFERENCES ORDERS ON DELETE CASCADE,
      ITEM_ID CHAR(5) NOT NULL REFERENCES ITEMS, QUANTITY INTEGER, PRIMARY KEY (ORDER_ID, ITEM_ID));
    CREATE TABLE SHIP_TO (SHIP_ID INTEGER PRIMARY KEY, CUST_ID CHAR(5) REFERENCES CUSTOMERS ON DELETE SET NULL,
      INSTRUCTIONS VARCHAR(254));

    INSERT INTO CUSTOMERS VALUES ('00284', 'Reel Deals', '1 Harbor Way', 'Tampa', 'FL'),
      ${values(inMassachusetts.map((id) => `'0${id}', 'Shop ${id}', '${id} Main St', 'Boston', 'MA'`))};
    ${numbers(16)} INSERT INTO ORDERS (ORDER_ID, CUST_ID, ORDER_DATE, FREIGHT, ORDER_POSTED)
      SELECT 204 + n, '00284', '1997-02-24', n + 0.25, '1997-02-24 10:00:00' FROM numbers;
    INSERT INTO ORDERS (ORDER_ID, CUST_ID, FREIGHT) VALUES (1134, '07118', 9.5), (1123, '07118', 8), (1120, '07118', 7);
    INSERT INTO ITEMS VALUES ${values(items.map((id) => `'${id}', '${id === 'DR017' ? 'Chariots of Fire' : `Film ${id}`}'`))};
    INSERT INTO DETAILS SELECT 211, ITEM_ID, 3 FROM ITEMS;
    INSERT INTO SHIP_TO VALUES (1, '07118', 'Ring twice'), (2, '07053', 'Leave at the dock');
    ${more}`);
}

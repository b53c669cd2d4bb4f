       IDENTIFICATION DIVISION.
       PROGRAM-ID. ORDERS.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
           EXEC SQL INCLUDE SQLCA END-EXEC.
       01  WS-NAME     PIC X(60).
       01  WS-ORDERS   PIC S9(9) COMP.
       01  WS-STATE    PIC X(30).
       PROCEDURE DIVISION.
      * The busiest customer of one state.
           EXEC SQL
               SELECT C.CUSTNAME, COUNT(*) AS ORDERS
                 INTO :WS-NAME, :WS-ORDERS
                 FROM CUSTOMERS C, ORDERS O
                WHERE O.CUST_ID = C.CUST_ID AND C.STATE = :WS-STATE
                GROUP BY C.CUSTNAME ORDER BY 2 DESC
                FETCH FIRST 1 ROW ONLY
           END-EXEC.
           EXEC SQL
               UPDATE ITEMS SET UNIT_PRICE = UNIT_PRICE + 1
                WHERE UNIT_PRICE > 15.00
           END-EXEC.
           STOP RUN.

      * One record for each item that a customer has sent back.
       01  RETURN-RECORD.
           05  RETURN-ID              PIC 9(6).
           05  CUST-ID                PIC X(5).
           05  RETURN-DATE.
               10  RETURN-YEAR        PIC 9(4).
               10  RETURN-MONTH       PIC 99.
               10  RETURN-DAY         PIC 99.
           05  QUANTITY               PIC S9(4) COMP.
           05  REFUND                 PIC S9(5)V99 COMP-3.
           05  REASON                 PIC X.
               88  DAMAGED            VALUE 'D'.
               88  WRONG-ITEM         VALUE 'W'.
               88  TOO-LATE           VALUE 'L'.
           05  REMARK                 PIC X(24).
           05  FILLER                 PIC X(10).

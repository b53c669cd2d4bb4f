      * One field of each kind. write.cob fills it.
       01  KINDS.
           05  F01 PIC X(6).
           05  F02 PIC X(6) JUSTIFIED.
           05  F03 PIC 9(5).
           05  F04 PIC S9(5).
           05  F05 PIC S9(3)V99.
           05  F06 PIC S9(3) SIGN LEADING.
           05  F07 PIC S9(3) SIGN LEADING SEPARATE.
           05  F08 PIC S9(3)V9 SIGN TRAILING SEPARATE.
           05  F09 PIC 9(3)PP.
           05  F10 PIC SVPP99.
           05  F11 PIC 9(1) COMP-3.
           05  F12 PIC S9(4) COMP-3.
           05  F13 PIC S9(7)V99 COMP-3.
           05  F14 PIC S9(3) COMP-3.
           05  F15 PIC S9(31) COMP-3.
           05  F16 PIC 9(2) COMP.
           05  F17 PIC S9(4) COMP.
           05  F18 PIC S9(5) BINARY.
           05  F19 PIC 9(9) COMP-4.
           05  F20 PIC S9(10) COMP.
           05  F21 PIC S9(16)V99 COMP.
           05  F22 PIC S9(4) COMP-5.
           05  F23 PIC 9(9) COMP-5.
           05  F24 COMP-1.
           05  F25 COMP-2.
           05  F26 PIC ZZ,ZZ9.99.
           05  F27 PIC ZZ,ZZ9.99.
           05  F28 PIC -Z(4)9.
           05  F29 PIC +9(4).
           05  F30 PIC 9(3).99-.
           05  F31 PIC $$,$$9.99.
           05  F32 PIC ---,--9.
           05  F33 PIC +++9.
           05  F34 PIC **,**9.99.
           05  F35 PIC Z(4)9CR.
           05  F36 PIC Z(4)9DB.
           05  F37 PIC $Z(3)9.99.
           05  F38 PIC ZZZ.ZZ.
           05  IN-STEP.
               10  A1 PIC X(2).
               10  A2 PIC S9(4) COMP SYNC.
               10  A3 PIC X.
               10  A4 PIC S9(9) COMP SYNC.
           05  PAIRS OCCURS 2.
               10  P1 PIC X.
               10  P2 PIC S9(9) COMP SYNC.
           05  LAST-ONE PIC X.

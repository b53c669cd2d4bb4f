      * Made kinds.hex with GnuCOBOL 3.1.2 on x86-64:
      *   cobc -x -std=ibm -fsign=EBCDIC write.cob
      *   ./write | head -c -1 | xxd -p > kinds.hex
       IDENTIFICATION DIVISION.
       PROGRAM-ID. KINDS-OUT.
       DATA DIVISION.
       WORKING-STORAGE SECTION.
       COPY "kinds.cpy".
       PROCEDURE DIVISION.
           MOVE SPACES TO KINDS
           MOVE 'abc' TO F01
           MOVE 'abc' TO F02
           MOVE 123 TO F03
           MOVE -123 TO F04
           MOVE 12.34 TO F05
           MOVE -456 TO F06
           MOVE -7 TO F07
           MOVE 7.5 TO F08
           MOVE 12300 TO F09
           MOVE -0.0012 TO F10
           MOVE 7 TO F11
           MOVE -1234 TO F12
           MOVE 1234567.89 TO F13
           MOVE -456 TO F14
           MOVE 1234567890123456789012345678901 TO F15
           MOVE 99 TO F16
           MOVE -9999 TO F17
           MOVE -70000 TO F18
           MOVE 999999999 TO F19
           MOVE -9999999999 TO F20
           MOVE 1234567890123456.78 TO F21
           MOVE -2 TO F22
           MOVE 305419896 TO F23
           MOVE 1.5 TO F24
           MOVE -1234.5625 TO F25
           MOVE 1234.5 TO F26
           MOVE 5 TO F27
           MOVE -42 TO F28
           MOVE 42 TO F29
           MOVE -1.25 TO F30
           MOVE 56.7 TO F31
           MOVE -1234 TO F32
           MOVE 5 TO F33
           MOVE 12.3 TO F34
           MOVE -17 TO F35
           MOVE 17 TO F36
           MOVE 8.05 TO F37
           MOVE 0.05 TO F38
           MOVE 'ab' TO A1
           MOVE 258 TO A2
           MOVE 'c' TO A3
           MOVE -2 TO A4
           MOVE 'd' TO P1 (1)
           MOVE 1 TO P2 (1)
           MOVE 'e' TO P1 (2)
           MOVE 2 TO P2 (2)
           MOVE 'z' TO LAST-ONE
           DISPLAY KINDS
           STOP RUN.

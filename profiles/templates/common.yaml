version: 1
utilities:
  UN:
    name: Unload each table
    shell: true
    onlyReads: true
    table: kinset convert %SOURCE --table=%LABEL --to extract -o UNLOAD.%FILE.D%DATE.T%TIME

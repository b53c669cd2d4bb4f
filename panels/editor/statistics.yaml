title: Statistics
uses: [scroll]
help: |
  Figures for one column, over all the rows that meet the window's join and criteria. Numbers get a histogram; other values, and numbers with few distinct values, a chart of the commonest.

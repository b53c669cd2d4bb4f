title: Host variables
uses: [scroll]
intro: Give each variable a value, and press Enter. END goes back.
help: |
  Values are bound, never put into the SQL's text. What looks like a number is one; anything else is text. Quotes make a number text, and ; at the end keeps the blanks before it.

  ? is NULL only for a variable with an indicator, written :name :flag. A repeat takes the first value unless you type over it.

title: Message
uses: [scroll]
help: The control report prints it for each key that gets its return code. That of 0 is printed for every key.
fields:
  - { name: name, label: Return code, width: 4, required: true, help: The code that it belongs to. }
  - {
      name: text,
      label: Text,
      width: 60,
      required: true,
      help: "{billed} inserts an item's value, and {billed.name} its label.",
    }

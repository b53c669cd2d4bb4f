title: Relationship
uses: [list, search, scroll]
help: |
  Each side of a pair is a column, a literal such as 'F', 7 or X'00', SUBSTR(column, start, length), or several of these joined by || or CONCAT. One pair at least needs a column on both sides.

  The sides must both be numbers, text, bytes or the same kind of time. A whole number also matches text of only digits, which in a CHAR column must fill it, with zeros in front.
commands:
  - { name: LISt, operands: 'COLumns [PARent | CHIld]', help: Lists a table's columns to choose from. }
  - { name: CHEck, help: Counts the children that have no parent by these pairs. }
  - { name: CLEar, operands: '[PARent | CHIld]', help: 'Blanks one side of every pair, or both.' }
  - { name: DELete, help: 'Deletes the relationship, after a question.' }
  - { name: GENeric, help: Makes it fit tables of these names in any schema. }
  - { name: MODel, help: 'Starts another relationship, for another child or name, with these pairs.' }
  - { name: ATTRibutes, help: Changes its description and who may use it. }
  - name: END
    label: Save
    help: Saves it and leaves. With no pairs it is deleted. CANCEL leaves without saving.
lineCommands:
  - { name: D, hint: Delete, help: Deletes the pair. }
fields:
  - name: name
    label: Name
    width: 32
    help: It must differ from those of the child's other relationships.
  - name: exit
    label: Exit
    width: 32
    hint: Usually blank
    help: A JavaScript module in your exit folder (option 0.6) that turns the values of one side into those of the other.
columns:
  - name: parent
    heading: Parent
    input: true
    width: 26
    help: 'A column of the parent, a literal or an expression.'
  - { name: parentType, heading: Type, width: 8, help: What the parent's side comes to. }
  - name: child
    heading: Child
    input: true
    width: 26
    help: 'A column of the child, a literal or an expression.'
  - { name: childType, heading: Type, width: 8, help: What the child's side comes to. }

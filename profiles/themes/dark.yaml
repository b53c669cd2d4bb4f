# For a terminal with a dark background. Colours are numbers of the 256-colour palette.
text: {}
title: { color: 231, background: 25, bold: true }
alarm: { color: 231, background: 124, bold: true }
label: { color: 116 }
heading: { color: 75, bold: true }
rule: { color: 67 }
quiet: { color: 246 }
strong: { bold: true }
input: { color: 114, underline: true }
typed: { color: 227, underline: true }
value: {}
key: { color: 80 }
changed: { color: 221, bold: true }
deleted: { color: 245 }
'null': { color: 176, bold: true }
notice: { color: 114 }
warning: { color: 221 }
error: { color: 203, bold: true }
chart: { color: 74 }
coach: { color: 222 }

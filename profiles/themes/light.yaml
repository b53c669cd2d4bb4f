# The colours of text hold for each style that has none of its own.
text: { color: 16, background: 231 }
title: { color: 231, background: 25, bold: true }
alarm: { color: 231, background: 124, bold: true }
label: { color: 24 }
heading: { color: 19, bold: true }
rule: { color: 61 }
quiet: { color: 241 }
strong: { bold: true }
input: { color: 22, underline: true }
typed: { color: 130, underline: true }
value: {}
key: { color: 30 }
changed: { color: 130, bold: true }
deleted: { color: 244 }
'null': { color: 90, bold: true }
notice: { color: 28 }
warning: { color: 130 }
error: { color: 160, bold: true }
chart: { color: 25 }
coach: { color: 94 }

# Also used where the terminal has no colour, or NO_COLOR is set.
text: {}
title: { inverse: true }
alarm: { inverse: true, bold: true, underline: true }
label: {}
heading: { bold: true }
rule: {}
quiet: {}
strong: { bold: true }
input: { underline: true }
typed: { underline: true, bold: true }
value: {}
key: { bold: true }
changed: { bold: true, underline: true }
deleted: {}
'null': { inverse: true }
notice: {}
warning: { bold: true }
error: { bold: true, inverse: true }
chart: {}
coach: { bold: true }

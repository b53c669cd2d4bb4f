const STAND_INS: Record<string, string> = {
  '‘': "'",
  '’': "'",
  '‚': "'",
  '“': '"',
  '”': '"',
  '„': '"',
  '–': '-',
  '—': '-',
  '•': '·',
  '€': 'EUR',
  Œ: 'OE',
  œ: 'oe',
  Ł: 'L',
  ł: 'l',
  Đ: 'D',
  đ: 'd',
  ı: 'i',
};

/** Text with the nearest Latin-1 for each other character, or a question mark, and how many got each. */
export function toLatin1(given: string): { text: string; translated: number; unassigned: number } {
  const counts = { translated: 0, unassigned: 0 };
  const text = given.replace(/[^\0-\xff]/gu, (character) => {
    const near = STAND_INS[character] ?? character.normalize('NFKD').replace(/\p{M}/gu, '');
    const isMapped = /^[\0-\xff]+$/.test(near);
    counts[isMapped ? 'translated' : 'unassigned']++;
    return isMapped ? near : '?';
  });
  return { text, ...counts };
}

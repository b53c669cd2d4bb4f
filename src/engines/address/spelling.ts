const LETTERS: Record<string, string> = {
  ß: 'ss',
  æ: 'ae',
  Æ: 'AE',
  œ: 'oe',
  Œ: 'OE',
  ø: 'o',
  Ø: 'O',
  ł: 'l',
  Ł: 'L',
  đ: 'd',
  Đ: 'D',
  ð: 'd',
  Ð: 'D',
  þ: 'th',
  Þ: 'Th',
  ı: 'i',
};

/** Only Latin letters lose their marks; in other scripts those are part of the spelling. */
export function withoutDiacritics(text: string): string {
  if (!/[^ -~]/.test(text)) return text;
  return text
    .normalize('NFD')
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, '')
    .replace(/[^ -~]/gu, (letter) => LETTERS[letter] ?? letter)
    .normalize('NFC');
}

/** The form in which names are compared: without case, diacritics, punctuation or blanks. */
export const folded = (text: string): string =>
  withoutDiacritics(text)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

const ABBREVIATIONS: Record<string, string> = { st: 'saint', ste: 'sainte', mt: 'mount', ft: 'fort' };

export const cityKey = (city: string): string =>
  folded(city.replace(/^(ste?|[mf]t)\b/i, (word) => ABBREVIATIONS[word.toLowerCase()] ?? word));

export const compact = (code: string): string => code.toUpperCase().replace(/[^A-Z\d]/g, '');

/** Text that has both cases already is left as it is. */
export function mixedCase(text: string): string {
  if (/^$|[A-Z][a-z]/.test(text) || (/\p{Lu}/u.test(text) && /\p{Ll}/u.test(text))) return text;
  const words = text
    .toLowerCase()
    .replace(/(?<![\p{L}\d])(?<!\p{L}{2}')\p{L}/gu, (letter) => letter.toUpperCase());
  return words.replace(/\b(Ne|Nw|Se|Sw|Po|[AF]po|Iii?|Iv|\d+[a-z])\b|(?<=\bMc)[a-z]/g, (word) =>
    word.toUpperCase(),
  );
}

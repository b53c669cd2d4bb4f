import { ASCII } from './alphabets';
import type { Cipher, Later } from './cipher';
import { Domain } from './domain';

// Most values are short and plain. For those this gives what `maskCharacters` does, with a fraction of its garbage.

/** A float holds a bit for each of so many characters, and one before them. */
const LONGEST = 52;
const MOST_DOMAINS = 20_000;
const DIGIT = ASCII.numbers[0x30];
const FIRST_CODES = ASCII.list.map(([first = 0]) => first);

const domains = new Map<number, Domain>();
const digits = new Int32Array(LONGEST);
const codeLists = Array.from({ length: LONGEST + 1 }, (_, length) => Array<number>(length).fill(0));

/** `shape` has a bit for each character that is masked, which is set for a letter. */
function domainFor(shape: number): Domain {
  const known = domains.get(shape);
  if (known) return known;
  if (domains.size >= MOST_DOMAINS) domains.clear();
  const domain = new Domain(Array.from(shape.toString(2).slice(1), (bit) => (bit === '1' ? 26 : 10)));
  domains.set(shape, domain);
  return domain;
}

/** Nothing for text that is too long or not ASCII. */
export function maskShortAscii(cipher: Cipher, text: string): Later<string> | undefined {
  const { numbers, places } = ASCII;
  const codes = codeLists[text.length];
  let [shape, count] = [1, 0];
  for (let at = 0; codes && at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code > 0x7f) return undefined;
    if (numbers[code] === 0) continue;
    digits[count++] = places[code] ?? 0;
    shape = shape * 2 + (numbers[code] === DIGIT ? 0 : 1);
  }
  if (!codes || count === 0) return undefined;
  const domain = domainFor(shape);
  const later = cipher.within(domain, domain.rank(digits));
  return () => {
    domain.unrank(later(), digits);
    for (let at = 0, next = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      const number = numbers[code] ?? 0;
      codes[at] = number === 0 ? code : (FIRST_CODES[number] ?? 0) + (digits[next++] ?? 0);
    }
    return String.fromCharCode.apply(null, codes);
  };
}

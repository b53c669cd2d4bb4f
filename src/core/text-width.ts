import { eastAsianWidth } from 'get-east-asian-width';

// Text is measured in terminal cells and cut between graphemes, for screens and printed reports alike.

const PLAIN = /^[\x20-\x7e\xa0-\xac\xae-\u02ff\u2010-\u2027\u2500-\u259f]*$/;
const UNPRINTABLE = /^[\p{Cc}\p{Cs}\p{Cf}\p{Zl}\p{Zp}\p{Mn}\p{Me}\p{Default_Ignorable_Code_Point}]/u;
const EMOJI = /^(\p{Emoji_Presentation}|\p{Emoji}\uFE0F)/u;
const STAND_INS: Record<string, string> = { '\n': '↵', '\t': '→', '\x1b': '␛' };
const SEGMENT_CHUNK = 256;

let segmenter: Intl.Segmenter | undefined;

/** Splits text into what a reader sees as characters. Each control character stands alone. */
export function graphemes(text: string): string[] {
  if (PLAIN.test(text)) return text.split('');
  segmenter ??= new Intl.Segmenter();
  const pieces: string[] = [];
  // The segmenter's time grows with the square of its input, so it gets a chunk at a time.
  for (let at = 0; at < text.length;) {
    const found = Array.from(segmenter.segment(text.slice(at, at + SEGMENT_CHUNK)), ({ segment }) => segment);
    if (at + SEGMENT_CHUNK < text.length && found.length > 2) found.length -= 2;
    for (const piece of found) {
      at += piece.length;
      // Two cases would hide something inside a grapheme: CR LF, and a joiner or tag that joins no emoji.
      const hides = piece === '\r\n' || (/^\p{ASCII}/u.test(piece) && /\p{Cf}/u.test(piece));
      if (hides) pieces.push(...Array.from(piece));
      else pieces.push(piece);
    }
  }
  return pieces;
}

/** Whether a grapheme would act on the terminal, or take no cell, if it were sent as it is. */
export function isUnprintable(grapheme: string): boolean {
  const code = grapheme.charCodeAt(0);
  return (code < 0x20 || code > 0x7e) && UNPRINTABLE.test(grapheme);
}

export function hasUnprintable(text: string): boolean {
  return !PLAIN.test(text) && graphemes(text).some(isUnprintable);
}

export function standIn(grapheme: string): string {
  return STAND_INS[grapheme] ?? '·';
}

export function withStandIns(text: string): string {
  if (PLAIN.test(text)) return text;
  return graphemes(text)
    .map((grapheme) => (isUnprintable(grapheme) ? standIn(grapheme) : grapheme))
    .join('');
}

export function graphemeWidth(grapheme: string): number {
  const code = grapheme.codePointAt(0) ?? 0;
  if ((code < 0x300 && grapheme.length === 1) || isUnprintable(grapheme)) return 1;
  return EMOJI.test(grapheme) ? 2 : eastAsianWidth(code);
}

export function textWidth(text: string): number {
  if (PLAIN.test(text)) return text.length;
  return graphemes(text).reduce((width, grapheme) => width + graphemeWidth(grapheme), 0);
}

/** The longest start of the text that fits. It does not look at the rest, which may be huge. */
export function fitting(text: string, width: number): string {
  if (PLAIN.test(text.slice(0, width + 1))) return text.slice(0, Math.max(width, 0));
  let [kept, used] = ['', 0];
  for (const grapheme of graphemes(text.slice(0, (width + 1) * 16))) {
    used += graphemeWidth(grapheme);
    if (used > width) break;
    kept += grapheme;
  }
  return kept;
}

function fits(text: string, width: number): boolean {
  return fitting(text, width).length === text.length;
}

/** Text cut to a width, ending in an ellipsis if anything is missing. */
export function clip(text: string, width: number): string {
  if (width <= 0) return '';
  return fits(text, width) ? text : `${fitting(text, width - 1)}…`;
}

export type Alignment = 'left' | 'right' | 'center';

export function pad(text: string, width: number, alignment: Alignment = 'left'): string {
  const blanks = ' '.repeat(Math.max(0, width - textWidth(text)));
  if (alignment === 'center')
    return blanks.slice(0, blanks.length >> 1) + text + blanks.slice(blanks.length >> 1);
  return alignment === 'left' ? text + blanks : blanks + text;
}

/** Consecutive pieces of at most `width` cells, broken anywhere. */
export function slices(text: string, width: number): string[] {
  const pieces: string[] = [];
  for (let at = 0; at < text.length;) {
    const piece = fitting(text.slice(at), width) || text.charAt(at);
    pieces.push(piece);
    at += piece.length;
  }
  return pieces;
}

/** Lines of at most `width` cells, broken at blanks where there are any. A wrapped line keeps its indent. */
export function wrap(text: string, width: number): string[] {
  return text.split('\n').flatMap((paragraph) => {
    const indent = ' '.repeat(
      Math.min(paragraph.length - paragraph.trimStart().length, Math.floor(width / 2)),
    );
    const lines: string[] = [];
    let rest = paragraph;
    while (!fits(rest, width)) {
      const most = fitting(rest, width).length;
      const blank = rest.lastIndexOf(' ', most);
      const end = blank > indent.length ? blank : Math.max(most, indent.length + 1);
      lines.push(rest.slice(0, end).trimEnd());
      rest = indent + rest.slice(end).trimStart();
    }
    return [...lines, rest];
  });
}

// A key is its segments with tabs between. No segment has a control character or a blank at its end.
import { isPattern, matchesPattern } from '../../core/names';
import { standIn } from '../../core/text-width';
import type { Prefix } from '../../directory/reconciliation-schema';
import { withoutTrailing } from '../records/language/functions';

export const SEGMENT_MARK = '\t';

const CONTROL = /\p{Cc}/u;
const DIGITS = /^\d+$/;

/** Text that can stand between tabs on one line. */
const oneLine = (text: string): string => (CONTROL.test(text) ? text.replace(/\p{Cc}/gu, standIn) : text);

export const segmentOf = (text: string): string => oneLine(text.endsWith(' ') ? withoutTrailing(text) : text);

export const keyShown = (key: string): string => key.replaceAll(SEGMENT_MARK, ' ');

const trimmed = (segments: readonly string[]): string =>
  segments.map(withoutTrailing).join(SEGMENT_MARK).replace(/\t+$/, '');

/** Its characters are counted without the tabs. */
export function prefixOf(key: string, { segments, length = Infinity }: Prefix): string {
  if (segments === undefined && length === Infinity) return key;
  let left = length;
  const parts = key.split(SEGMENT_MARK).slice(0, segments);
  return trimmed(parts.map((part) => part.slice(0, Math.max(0, (left -= part.length) + part.length))));
}

/** A star keeps that character of the key, and any other takes its place. What lies beyond the mask goes. */
export function masked(key: string, mask: string | undefined): string {
  if (mask === undefined) return key;
  let at = 0;
  return trimmed(
    key.split(SEGMENT_MARK).map((part, index, all) => {
      const own = mask.slice(at, index === all.length - 1 ? undefined : (at += part.length));
      return own.replace(/\*/g, (_, place: number) => part.charAt(place) || ' ');
    }),
  );
}

/** The form in which keys sort: digits come before text, and fewer digits before more. */
export const sortableSegment = (segment: string): string =>
  DIGITS.test(segment)
    ? `\x1f${String.fromCharCode(0x20 + Math.min(segment.length, 90))}${segment}`
    : segment;

export const sortableKey = (key: string): string =>
  key.split(SEGMENT_MARK).map(sortableSegment).join(SEGMENT_MARK);

export const keyFromSortable = (text: string): string =>
  text.includes(SEGMENT_MARK)
    ? text.split(SEGMENT_MARK).map(keyFromSortable).join(SEGMENT_MARK)
    : text.startsWith('\x1f')
      ? text.slice(2)
      : text;

/** Whether a key is the one that someone typed, with blanks between its segments or without, or matches a pattern. */
export const isKeyLike = (key: string, typed: string): boolean =>
  [keyShown(key), key.replaceAll(SEGMENT_MARK, '')].some((text) =>
    isPattern(typed) ? matchesPattern(text, typed) : text === typed,
  );

export const byText = (a: string, b: string): number => (a < b ? -1 : Number(a > b));

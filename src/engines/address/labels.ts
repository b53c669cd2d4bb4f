import { loadModule } from '../../core/load-module';

const [MOST_LINES, MOST_CHARACTERS] = [9, 100];
const MARKS = {
  road: 'Qroadq',
  houseNumber: 'Qhouseq',
  city: 'Qcityq',
  state: 'Qstateq',
  postcode: 'Qcodeq',
};

export type LabelParts = Record<keyof typeof MARKS, string>;

interface Formatter {
  format(parts: object, options: { output: 'array' }): string[];
}

const PARTS_BY_MARK = new Map(Object.entries(MARKS).map(([part, mark]) => [mark, part as keyof LabelParts]));
const NAMES = Object.keys(MARKS) as (keyof LabelParts)[];
const templates = new Map<string, string[]>();

/** The formatter is slow, so it is asked once for each country and each set of parts, with marks in their places. */
function templateFor(iso: string, parts: LabelParts): string[] {
  const present = NAMES.filter((name) => parts[name] !== '');
  const key = iso + present.join();
  let template = templates.get(key);
  if (!template) {
    const marks = Object.fromEntries(present.map((name) => [name, MARKS[name]]));
    const lines =
      present.length > 0
        ? (loadModule('@fragaria/address-formatter') as Formatter).format(
            { ...marks, countryCode: iso },
            { output: 'array' },
          )
        : [];
    template = lines
      .filter((line) => /Q[a-z]+q/.test(line))
      .join('\n')
      .split(/(Q[a-z]+q)/);
    templates.set(key, template);
  }
  return template;
}

export const labelHasState = (iso: string): boolean => templateFor(iso, MARKS).includes(MARKS.state);

/** The lines of an address in its country's order, between the names above it and the country below. */
export function labelLines(
  iso: string,
  above: readonly string[],
  parts: LabelParts,
  country: string,
): string[] {
  const own = templateFor(iso, parts)
    .map((piece, at) => (at % 2 === 0 ? piece : parts[PARTS_BY_MARK.get(piece) ?? 'road']))
    .join('');
  const lines = [...above, ...own.split('\n'), country].filter(Boolean);
  if (lines.length > MOST_LINES) lines.unshift(lines.splice(0, lines.length - MOST_LINES + 1).join(', '));
  return lines.map((line) => line.slice(0, MOST_CHARACTERS));
}

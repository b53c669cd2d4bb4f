import type { CompareDefinition, CompareSide } from '../compare-schema';
import { clauses, filled, readSettings } from './clauses';
import * as keywords from './keywords';
import type { Settings } from './keywords';
import { pairsText, readTableMapBody } from './map-language';
import { nameText, type Words } from './words';

// CREATE CD.

/** `readAccess` reads the body of an access definition. One that is local to a source is kept under a name of its own. */
export function readComparison(
  words: Words,
  name: string,
  readAccess: (words: Words, name: string) => Settings,
): Settings[] {
  const locals: Settings[] = [];
  const relationships: Settings[] = [];
  const definition: Settings = { kind: 'compare', name, relationships };
  const set = (number: number, settings: Settings): true => {
    definition[`source${number}`] = {
      ...(definition[`source${number}`] as Settings | undefined),
      ...settings,
    };
    return true;
  };
  const readsSource = (number: number): boolean => {
    if (!words.takes(`SRC${number}TYP`)) return false;
    if (words.takes('EXTR')) return set(number, { open: words.take('a file', 'word', 'string') });
    if (words.takes('AD')) return set(number, { access: words.name('an access definition') });
    if (words.takes('ALL')) return number === 1 || (definition.sameTables = true);
    if (!words.takes('LOCALAD', '(')) throw words.expected('EXTR, AD, LOCALAD or ALL');
    locals.push(readAccess(words, `${name}.S${number}`));
    words.need(')');
    return set(number, { access: `${name}.S${number}` });
  };
  const readsMap = (): boolean => {
    if (!words.takes('TM', '(') && !words.takes('TABLE_MAP_DEFINE', '(')) return false;
    const { tables, columnMapId, sourceSchema, schema } = readTableMapBody(words, {});
    words.need(')');
    Object.assign(definition, { tables, columnMapId });
    for (const [place, given] of [sourceSchema, schema].entries())
      if (given !== undefined) set(place + 1, { schema: given });
    return true;
  };
  const readsLink = (): boolean => {
    if (!words.takes('REL', '(')) return false;
    relationships.push(readSettings(words, keywords.COMPARE_LINK, { name: words.name() }));
    words.need(')');
    return true;
  };
  readSettings(
    words,
    keywords.COMPARISON,
    definition,
    () => readsSource(1) || readsSource(2) || readsMap() || readsLink(),
  );
  return [...locals, definition];
}

export function comparisonText(definition: CompareDefinition): string {
  const { name, source1, source2, tables, columnMapId, relationships } = definition;
  const typeOf = ({ access }: CompareSide, place: number): string[] =>
    access === '' ? [] : [`SRC${place + 1}TYP AD ${nameText(access)}`];
  const map = ['TM (VALRULES C', ...(columnMapId === '' ? [] : [`COLMAPID ${nameText(columnMapId)}`])].join(
    ' ',
  );
  return [
    filled(0, [
      `CREATE CD ${nameText(name)}`,
      ...[source1, source2].flatMap(typeOf),
      ...clauses(keywords.COMPARISON, definition),
    ]),
    ...(tables.length > 0 || columnMapId !== ''
      ? [`  ${map}${tables.length > 0 ? ` ${pairsText(tables)}` : ''})`]
      : []),
    ...relationships.map(
      (link) => `${filled(2, [`REL (${nameText(link.name)}`, ...clauses(keywords.COMPARE_LINK, link)])})`,
    ),
  ].join('\n');
}

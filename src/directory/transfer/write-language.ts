import type { AccessDefinition, ColumnEntry, Definition, TableEntry } from '../definition-schemas';
import * as keywords from './keywords';
import type { Keyword, Settings } from './keywords';
import { nameText, slashedText } from './words';

const WIDTH = 78;

function clauses(known: readonly Keyword[], settings: Settings): string[] {
  return known.flatMap((keyword) => {
    const [first = '', second] = keyword.setting.split('.');
    const written = keyword.write(
      second === undefined ? settings[first] : (settings[first] as Settings | undefined)?.[second],
    );
    return written === undefined ? [] : `${keyword.spellings[0] ?? ''} ${written}`;
  });
}

/** Fills lines with whole clauses. */
function filled(indent: number, pieces: readonly string[]): string {
  const lines: string[] = [];
  for (const piece of pieces) {
    const last = lines.at(-1);
    if (last !== undefined && last.length + piece.length < WIDTH)
      lines[lines.length - 1] = `${last} ${piece}`;
    else lines.push(' '.repeat(indent + (last === undefined ? 0 : 2)) + piece);
  }
  return lines.join('\n');
}

function columnText(column: ColumnEntry): string {
  const seconds: Record<string, string | undefined> = {
    HEADING: keywords.ALIGNMENT.write(column.alignment),
    SORT: keywords.DIRECTION.write(column.descending),
  };
  const pieces = clauses(keywords.COLUMN, column).map((clause) =>
    [clause, seconds[clause.split(' ')[0] ?? '']].filter(Boolean).join(' '),
  );
  return `${filled(4, [`COLUMN (${nameText(column.name)}`, ...pieces])})`;
}

function tableText(table: TableEntry): string {
  const actions = table.actions.map(
    ({ event, sharing, sql }) => `(${[event, sharing, sql && slashedText(sql)].filter(Boolean).join(' ')})`,
  );
  const own = [
    `TABLE (${nameText(table.name)}`,
    ...clauses(keywords.TABLE, table),
    ...(actions.length > 0 ? ['ARC_ACTION (', ...actions, ')'] : []),
  ];
  return `${[filled(2, own), ...table.columns.map(columnText)].join('\n')})`;
}

function accessText(access: AccessDefinition): string {
  return [
    filled(0, [`CREATE AD ${nameText(access.name)}`, ...clauses(keywords.ACCESS, access)]),
    ...access.tables.map(tableText),
    ...access.relationships.map(
      (path) => `${filled(2, [`REL (${nameText(path.name)}`, ...clauses(keywords.PATH, path)])})`,
    ),
    ...access.variables.map(
      (variable) =>
        `${filled(2, [`SUBVAR (:${variable.name}`, 'VALUELEN 101', ...clauses(keywords.VARIABLE, variable)])})`,
    ),
  ].join('\n');
}

/** A column whose name is not plain gets quotes; an expression has its own. */
function sideText(side: string): string {
  return side === '' || /^x?'|^"|^SUBSTR(ING)?\s*\(|\|\||\sCONCAT\s/i.test(side) ? side : nameText(side);
}

export function statementText(definition: Definition): string {
  if (definition.kind === 'access') return `${accessText(definition)};\n`;
  const pieces =
    definition.kind === 'key'
      ? [
          `CREATE PK ${nameText(definition.table)}`,
          ...clauses(keywords.HEADER, definition),
          `COLS (${definition.columns.map(nameText).join(', ')})`,
        ]
      : [
          `CREATE REL ${nameText(definition.name)}`,
          ...clauses(keywords.RELATIONSHIP, definition),
          `(${definition.match.map(({ parent, child }) => `${sideText(parent)} = ${sideText(child)}`).join(', ')})`,
        ];
  return `${filled(0, pieces)};\n`;
}

import type { ColumnType } from '../../core/column-type';
import type { Column } from '../../core/table';
import { quote } from '../sqlite/dialect';

// SQLite writes rows as PostgreSQL's COPY text several times faster than they can cross into JavaScript. It does so
// only for values that plainly need no conversion; any other gives a zero byte, and the caller takes the long way.

/** A REAL shows this many digits exactly. */
const REAL_DIGITS = 15;

function escaped(name: string): string {
  const all = `replace(replace(replace(replace(${name}, '\\', '\\\\'), char(9), '\\t'), char(10), '\\n'), char(13), '\\r')`;
  return `CASE WHEN ${name} GLOB '*[\\\t\n\r]*' THEN ${all} ELSE ${name} END`;
}

/** The WHEN clauses for the storage classes that need no second look. */
function plainCases({ name: plain, type: from }: Column, to: ColumnType): string | undefined {
  const name = quote(plain);
  const [isSame, integer] = [
    from.declared === to.declared && from.kind === to.kind,
    `WHEN 'integer' THEN ${name}`,
  ];
  const textIf = (fits: string): string =>
    `WHEN 'text' THEN CASE WHEN ${fits} THEN ${escaped(name)} ELSE char(0) END`;
  switch (to.kind) {
    case 'integer':
    case 'boolean':
      return integer;
    case 'decimal': {
      // A decimal without a size takes its scale from the digits that it is given.
      if (to.scale === undefined || to.scale < 0) return from.scale ? undefined : integer;
      const isExact = `round(${name}, ${to.scale}) = ${name} AND abs(${name}) < 1e${REAL_DIGITS - to.scale}`;
      const scaled = `CAST(round(${name} * 1e${to.scale}) AS INTEGER) || 'e-${to.scale}'`;
      return `${integer} WHEN 'real' THEN CASE WHEN ${isExact} THEN ${scaled} ELSE char(0) END`;
    }
    case 'text':
      return to.declared === 'money'
        ? undefined
        : textIf(to.length === undefined ? 'true' : `length(${name}) <= ${to.length}`);
    case 'binary':
      return `WHEN 'blob' THEN '\\\\x' || hex(${name})`;
    case 'date':
    case 'timestamp': {
      const isIso = `${name} GLOB '[0-9][0-9][0-9][0-9]-[0-9][0-9]-[0-9][0-9]*' AND length(${name}) <= ${to.kind === 'date' ? 10 : 19}`;
      if (isSame && from.secondDigits !== undefined) return textIf('true');
      return to.zoned ? undefined : textIf(isIso);
    }
    default:
      return undefined;
  }
}

/** An expression for a row's line. Nothing if some column always needs the long way. */
export function copyLineSql(feeds: readonly { from: Column; to: Column }[]): string | undefined {
  const fields = feeds.map(({ from, to }) => {
    const cases = plainCases(from, to.type);
    return cases && `CASE typeof(${quote(from.name)}) ${cases} WHEN 'null' THEN '\\N' ELSE char(0) END`;
  });
  return fields.includes(undefined) || fields.length > 900
    ? undefined
    : `concat(${fields.join(", '\t', ")}, '\n')`;
}

import { KinsetError } from '../../../core/errors';
import { isPattern, unknownName } from '../../../core/names';
import { namesOf, type Column, type Table } from '../../../core/table';
import type { CompareDefinition } from '../../../directory/compare-schema';
import { checkName } from '../../../directory/definitions';
import type { TablePair } from '../../../directory/map-schemas';
import { isSuffix, looselyNamed, type ColumnPair } from '../../../engines/compare/column-pairs';
import { KeyNeeded } from '../../../engines/compare/match-key';
import type { Both } from '../../../engines/compare/meaning';
import { columnsFor, pairingOf } from '../../../engines/compare/plan';
import type { Side } from '../../../engines/compare/sides';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';
import { saveAsking } from '../definitions/saving';
import { newColumnMap } from '../maps/column-maps';

export interface PairInHand {
  sides: Both<Side>;
  definition: CompareDefinition;
  entry: TablePair;
  tables: Both<Table>;
}

interface Line {
  column: Column;
  partner: string;
  key: number | undefined;
  how: string;
}

function keyNow({ sides, definition, entry, tables }: PairInHand): string[] {
  try {
    return pairingOf(sides, definition, entry, tables, false).key.map(({ pair }) => pair.name);
  } catch (error) {
    if (!(error instanceof KinsetError)) throw error;
    return entry.match?.key ?? [];
  }
}

/** Pairs the columns of two tables, and numbers those of the match key. Returns whether the user went through with it. */
export async function editColumnPairs(
  dialog: Dialog,
  hand: PairInHand,
  startsIn: 'partner' | 'key' = 'partner',
): Promise<boolean> {
  const { sides, definition, entry, tables } = hand;
  const [usualKey, { tolerances = {}, as = {} }] = [keyNow(hand), entry.match ?? {}];
  const lines = columnsFor(sides, definition, entry, tables).flatMap(
    ({ columns: [column, other], isIgnored, name }): Line[] =>
      column
        ? [
            {
              column,
              partner: isIgnored ? '' : (other?.name ?? ''),
              key: usualKey.indexOf(name) + 1 || undefined,
              how: as[name] ?? tolerances[name] ?? '',
            },
          ]
        : [],
  );
  const before = JSON.stringify(lines.map(({ partner }) => partner));
  const partnerOf = ({ partner }: Line): Column | undefined => looselyNamed(tables[1].columns, partner);
  const drafted = (): TablePair => {
    const key = lines
      .filter((line) => line.key)
      .sort((a, b) => (a.key ?? 0) - (b.key ?? 0))
      .map(({ column }) => column.name);
    const given = (isKind: boolean) =>
      lines
        .filter(({ how }) => how !== '' && /^(text|number|time)$/.test(how) === isKind)
        .map(({ column, how }) => [column.name, how]);
    const isAsItWas = before === JSON.stringify(lines.map(({ partner }) => partner));
    const ignore = lines.flatMap(({ column, partner }) =>
      partner === '' && !isSuffix(column) ? column.name : [],
    );
    const columns = lines.flatMap((line) => {
      const name = partnerOf(line)?.name;
      return name === undefined || name === line.column.name ? [] : { name, from: line.column.name };
    });
    const match = {
      ...entry.match,
      ...{
        tolerances: Object.fromEntries(given(false)) as Record<string, string>,
        as: Object.fromEntries(given(true)) as Record<string, 'text'>,
      },
      key: key.length > 0 && (entry.match?.key || key.join() !== usualKey.join()) ? key : undefined,
      property:
        key.length === 0 && usualKey.length > 0
          ? 'none'
          : key.length > 0 && entry.match?.property === 'none'
            ? undefined
            : entry.match?.property,
    } as const;
    return isAsItWas
      ? { ...entry, match }
      : { ...entry, columnMap: '', columns, match: { ...match, ignore, pairs: undefined } };
  };
  let pairs: ColumnPair[] = [];
  const pairOf = ({ column }: Line): ColumnPair | undefined =>
    pairs.find(({ columns }) => columns[0] === column);
  const statusOf = (line: Line): string =>
    line.partner !== '' && !partnerOf(line) ? 'UNKNOWN' : (pairOf(line)?.status ?? '');
  const look = (): void => {
    pairs = columnsFor(sides, definition, drafted(), tables);
    const spare = pairs.flatMap(({ columns: [one, other] }) => (one ? [] : (other ?? [])));
    list.intro = spare.length > 0 ? `Only source 2 has: ${namesOf(spare).join(', ')}` : undefined;
  };
  const checked = (): TablePair => {
    const faulty = lines.find((line) => ['UNKNOWN', 'ERROR'].includes(statusOf(line)));
    if (faulty) {
      const problem = partnerOf(faulty)
        ? pairOf(faulty)?.problem?.replace(/ Leave it out.*/, ' Blank its partner, or type text under How.')
        : unknownName(
            `${tables[1].label} has no column ${faulty.partner}.`,
            faulty.partner,
            namesOf(tables[1].columns),
          ).message;
      throw new KinsetError(problem ?? '', { field: list.fieldId(faulty, 'partner') });
    }
    const lost = lines.find(({ key, partner }) => key && partner === '');
    if (lost)
      throw new KinsetError(
        `${lost.column.name} is in the match key, so it needs a partner. Or number other columns under Key.`,
        { field: list.fieldId(lost, 'key') },
      );
    try {
      pairingOf(sides, definition, drafted(), tables, false);
    } catch (error) {
      throw error instanceof KeyNeeded
        ? new KinsetError(
            `${error.message.replace(/ (Say|Name) .*/, '')} Number the columns of a match key under Key.`,
          )
        : error;
    }
    return drafted();
  };
  const list: ListPanel<Line, true> = new ListPanel<Line, true>(dialog, 'compare/columns', {
    title: `Columns of ${tables[0].label}`,
    items: lines,
    cells: (line) => ({
      ...{
        name: line.column.name,
        type: line.column.type.declared,
        partner: line.partner,
        status: statusOf(line),
      },
      ...{ key: String(line.key ?? ''), how: line.how },
    }),
    edit(line, column, text) {
      if (column === 'key' && !/^\d{0,2}$/.test(text))
        throw new KinsetError("Type the column's place in the match key, or blank it.");
      if (
        column === 'partner' &&
        (isPattern(text) ? text !== '' : /[()'|+*]/.test(text)) &&
        !looselyNamed(tables[1].columns, text)
      )
        throw new KinsetError('Type the name of a column. A comparison changes no value.');
      if (
        column === 'partner' &&
        text !== '' &&
        lines.some(
          (other) =>
            other !== line && partnerOf(other) && partnerOf(other) === partnerOf({ ...line, partner: text }),
        )
      )
        throw new KinsetError(`${text} has a partner already. Blank that one first.`);
      Object.assign(line, {
        [column]: column === 'key' ? Number(text) || undefined : column === 'how' ? text.toLowerCase() : text,
      });
    },
    accepted: () => Promise.resolve(look()),
    submit: () => undefined,
    handlers: () => ({
      END() {
        Object.assign(entry, checked());
        list.close(true);
      },
      async SAVE(operands) {
        const { match } = checked();
        const name = operands.last();
        if (name === undefined) throw operands.error('Give it a name.');
        const columns = pairs.flatMap(({ columns: [one, other], isIgnored }) =>
          one && other ? { name: other.name, from: isIgnored ? '' : one.name } : [],
        );
        const saved = await saveAsking(
          dialog,
          { ...newColumnMap(checkName(name), tables[1].label, columns), source: tables[0].label },
          undefined,
        );
        if (!saved) return;
        Object.assign(entry, { columnMap: saved.name, columns: [], match: { ...match, ignore: undefined } });
        list.close(true);
      },
    }),
  });
  look();
  list.goTo(0, startsIn);
  return (await dialog.show(list)) ?? false;
}

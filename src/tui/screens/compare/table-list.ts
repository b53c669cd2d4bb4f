import { KinsetError } from '../../../core/errors';
import { named, sameName, unknownName } from '../../../core/names';
import { namesOf } from '../../../core/table';
import type { CompareDefinition } from '../../../directory/compare-schema';
import { checkName, definitionNamed } from '../../../directory/definitions';
import type { TablePair } from '../../../directory/map-schemas';
import { KeyNeeded } from '../../../engines/compare/match-key';
import type { Both } from '../../../engines/compare/meaning';
import { matchTables, pairingOf, tableIn } from '../../../engines/compare/plan';
import type { Side } from '../../../engines/compare/sides';
import { MapBench } from '../../../engines/mapping/map-bench';
import { columnMapName, newPair } from '../../../engines/mapping/map-rules';
import { TableMapDraft } from '../../../engines/mapping/table-map-draft';
import type { Dialog } from '../../dialog/dialog';
import type { Operands } from '../../dialog/operands';
import { wantsList } from '../definitions/choosing';
import { LOCAL, saveAsking } from '../definitions/saving';
import { chooseColumnMap, pairingCommands } from '../maps/table-map-commands';
import { newTableMap, PairList } from '../maps/table-map-editor';
import { editColumnPairs, type PairInHand } from './column-list';
import { editMatchOptions, hasOptions } from './match-options';

/** The table map of a comparison. It is changed only if the user goes through with it. */
export async function editTablePairs(
  dialog: Dialog,
  sides: Both<Side>,
  definition: CompareDefinition,
): Promise<void> {
  const [first, second] = sides;
  const byName = new Map(
    matchTables(sides, { ...definition, tables: [] }).map(({ one, other }) => [one.label, other?.label]),
  );
  const tables = matchTables(sides, definition).map(({ entry, one, other }) => ({
    ...entry,
    name: one.label,
    destination: entry.destination || (other && other.label !== one.label ? other.label : ''),
  }));
  const destinations = {
    catalog: second.catalog,
    enforcesTypes: second.source.session.dialect.enforcesTypes,
  };
  const map = newTableMap(LOCAL, { rules: 'compare', tables, columnMapId: definition.columnMapId });
  const draft = new TableMapDraft(
    new MapBench(first.source, first.catalog, first.tables, second.source, destinations),
    map,
  );
  const typedMaps = new Map<TablePair, string>();

  const inHand = (entry: TablePair): PairInHand | undefined => {
    const [one, other] = [
      tableIn(first, entry.name),
      entry.skip ? undefined : tableIn(second, draft.destinationName(entry)),
    ];
    return one && other && { sides, definition, entry, tables: [one, other] };
  };
  const problemOf = (entry: TablePair): KinsetError | undefined => {
    const hand = inHand(entry);
    try {
      if (hand) pairingOf(sides, definition, entry, hand.tables, false);
      return undefined;
    } catch (error) {
      if (error instanceof KinsetError) return error;
      throw error;
    }
  };
  const statusOf = (entry: TablePair): string => {
    const [kind, problem] = [inHand(entry)?.tables[1].kind, problemOf(entry)];
    return entry.skip
      ? 'UNUSED'
      : !kind
        ? 'UNKNOWN'
        : problem instanceof KeyNeeded
          ? 'KEY?'
          : problem
            ? 'ERROR'
            : kind === 'table'
              ? 'TABLE'
              : 'VIEW';
  };
  const editColumns =
    (startsIn: 'partner' | 'key') =>
    async (entries: TablePair[]): Promise<void> => {
      for (const entry of entries) {
        const hand = inHand(entry);
        if (!hand) throw new KinsetError(`${entry.name} has no partner in source 2.`);
        if (!dialog.isJumping) await editColumnPairs(dialog, hand, startsIn);
      }
    };
  const editOptions = async (entries: TablePair[]): Promise<void> => {
    for (const entry of entries) await editMatchOptions(dialog, entry, `Match options for ${entry.name}`);
  };
  const pairAt = (operands: Operands): TablePair => {
    const name = operands.last();
    const pair =
      name === undefined ? list.pairAtCursor : (named(draft.pairs, name)[0] ?? draft.pairs[Number(name) - 1]);
    if (pair) return pair;
    throw name === undefined
      ? operands.error('Name a table, or put the cursor on its line.')
      : unknownName(`${name} is not in the list.`, name, namesOf(draft.pairs));
  };
  /** Only what pairing by name would not give. Nothing if the user leaves a prompt. */
  const checked = async (): Promise<TablePair[] | undefined> => {
    for (const entry of draft.pairs) {
      const status = statusOf(entry);
      if (status === 'KEY?')
        dialog.warn(
          `${problemOf(entry)?.message.replace(/ (Say|Name) .*/, '') ?? ''} Number the columns of a match key.`,
        );
      if (status === 'KEY?' && !(await editColumnPairs(dialog, inHand(entry) as PairInHand, 'key')))
        return undefined;
      if (status !== 'UNKNOWN' && status !== 'ERROR') continue;
      list.goTo(draft.pairs.indexOf(entry), 'destination');
      const problem =
        status === 'ERROR'
          ? `${problemOf(entry)?.message.replace(/ Leave it out.*/, '') ?? ''} S shows the columns.`
          : `Source 2 has no table ${draft.destinationName(entry)}. Correct it, or blank it.`;
      throw new KinsetError(problem, { field: list.fieldId(entry, 'destination') });
    }
    const says = (pair: TablePair): boolean => JSON.stringify(pair) !== JSON.stringify(newPair(pair.name));
    return draft.pairs
      .map((pair) => (pair.destination === byName.get(pair.name) ? { ...pair, destination: '' } : pair))
      .filter(says);
  };

  const list: PairList<true> = new PairList<true>(dialog, 'compare/tables', {
    intro: `1: ${first.name}   2: ${second.name}`,
    items: draft.pairs,
    cells: (pair) => ({
      ...{
        name: pair.name,
        number: String(draft.pairs.indexOf(pair) + 1),
        destination: draft.destinationName(pair),
        type: statusOf(pair),
      },
      flags: pair.match?.key ? (hasOptions(pair.match) ? '+' : '*') : hasOptions(pair.match) ? '-' : '',
      columnMap: pair.columnMap || (pair.columns.length > 0 || pair.match?.ignore?.length ? LOCAL : ''),
    }),
    edit: (pair, column, text) =>
      column === 'destination' ? draft.setDestination(pair, text) : void typedMaps.set(pair, text),
    async accepted() {
      for (const [pair, name] of typedMaps) {
        typedMaps.delete(pair);
        if (name === '')
          Object.assign(pair, {
            columnMap: '',
            columns: [],
            match: pair.match && { ...pair.match, ignore: undefined },
          });
        else if (sameName(name, LOCAL)) await editColumns('partner')([pair]);
        else if (wantsList(dialog, name)) await chooseColumnMap(dialog, pair, draft.candidates(pair, name));
        else
          Object.assign(pair, {
            columnMap: definitionNamed('column-map', columnMapName(map, name)).name,
            columns: [],
          });
      }
    },
    submit: () => undefined,
    lineHandlers: () => ({ S: editColumns('partner'), K: editColumns('key'), O: editOptions }),
    handlers: () => ({
      ...pairingCommands(dialog, draft, pairAt),
      MAP: (operands) => editColumns('partner')([pairAt(operands)]),
      MKEY: (operands) => editColumns('key')([pairAt(operands)]),
      MOPT: (operands) => editOptions([pairAt(operands)]),
      async END() {
        const pairs = await checked();
        if (!pairs) return;
        definition.tables = pairs;
        list.close(true);
      },
      async SAVE(operands) {
        const name = operands.last();
        if (name === undefined) throw operands.error('Give it a name.');
        if (await checked())
          await saveAsking(
            dialog,
            { ...map, name: checkName(name), tables: draft.pairs, access: first.settings.access },
            undefined,
          );
      },
    }),
  });
  await dialog.show(list);
}

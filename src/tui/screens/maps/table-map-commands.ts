import { KinsetError } from '../../../core/errors';
import { counted } from '../../../core/wording';
import type { TablePair } from '../../../directory/map-schemas';
import { dataTables } from '../../../engines/mapping/map-input';
import {
  fits,
  hasColumnMap,
  type Candidate,
  type TableMapDraft,
} from '../../../engines/mapping/table-map-draft';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel, pick } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { confirm } from '../../dialog/text-panel';
import { chooseDefinition } from '../definitions/choosing';
import { pairByNumber } from './pair-by-number';
import { scanInto } from './scan-list';

const METHODS = { K: 'key', S: 'scan', B: 'auto' } as const;

/** A lone candidate that was made for these tables goes straight in. Returns whether the pair got one. */
export async function chooseColumnMap(
  dialog: Dialog,
  pair: TablePair,
  candidates: readonly Candidate[],
): Promise<boolean> {
  const cells = ({ map, source, destination }: Candidate) => ({
    name: map.name,
    source,
    destination,
    description: map.description,
  });
  if (candidates.length === 0)
    throw new KinsetError('There is no such column map yet. S beside a table makes one.');
  const [chosen] =
    candidates.length > 1 || !candidates.every(fits)
      ? await pick(dialog, 'maps/candidates', {
          title: `Column maps for ${pair.name}`,
          items: candidates,
          cells,
        })
      : candidates;
  if (!chosen) return false;
  const question = `${chosen.map.name} takes the place of the LOCAL column map of ${pair.name}.`;
  if (pair.columns.length > 0 && !(await confirm(dialog, 'Drop the LOCAL map?', question))) return false;
  Object.assign(pair, { columnMap: chosen.map.name, columns: [] });
  return true;
}

async function editMethods(dialog: Dialog, pairs: readonly TablePair[], operands: Operands): Promise<void> {
  const all = operands.keyword('K', 'S', 'B');
  operands.done();
  const chosen = new Map(pairs.map((pair) => [pair, all ? METHODS[all] : pair.method]));
  const list = new ListPanel<TablePair, true>(dialog, 'maps/methods', {
    items: pairs,
    cells: (pair) => ({
      name: pair.name,
      method: Object.entries(METHODS).find(([, method]) => method === chosen.get(pair))?.[0] ?? '',
    }),
    edit(pair, _, text) {
      const method = Object.entries(METHODS).find(([letter]) => letter === (text.toUpperCase() || 'B'))?.[1];
      if (!method) throw new KinsetError('Type K, S, or B to leave it to kinset.');
      chosen.set(pair, method);
    },
    submit: (self) => self.close(true),
  });
  if (!all && !(await dialog.show(list))) return;
  for (const [pair, method] of chosen) pair.method = method;
  dialog.say('The access methods are set.');
}

export function tableMapCommands(
  dialog: Dialog,
  draft: TableMapDraft,
  pairAt: (operands: Operands) => TablePair,
): Handlers {
  return {
    ...pairingCommands(dialog, draft, pairAt),
    ACM: (operands) => editMethods(dialog, draft.pairs, operands),
    async SCAN() {
      await scanInto(dialog, draft, 'S beside a table shows their effect.');
    },
  };
}

/** The commands that change many pairs at once. `pairAt` is the pair that an operand or the cursor names. */
export function pairingCommands(
  dialog: Dialog,
  draft: TableMapDraft,
  pairAt: (operands: Operands) => TablePair,
): Handlers {
  const rename = (operands: Operands, renamed: (name: string, affix: string) => string): void => {
    const affix = operands.last();
    if (affix === undefined) throw operands.error('Say what to add.');
    for (const pair of draft.pairs.filter(({ skip }) => !skip))
      draft.setDestination(
        pair,
        draft.destinationName(pair).replace(/[^.]*$/, (name) => renamed(name, affix)),
      );
  };
  return {
    PREFIX: (operands) => rename(operands, (name, prefix) => prefix + name),
    SUFFIX: (operands) => rename(operands, (name, suffix) => name + suffix),
    CLEAR: () => draft.pairs.forEach((pair) => draft.setDestination(pair, '')),
    async LIST(operands) {
      const what = operands.leadingKeyword('TABles', 'VIEws', 'MAPs') ?? 'TABles';
      if (what === 'MAPs') {
        const pair = pairAt(operands);
        await chooseColumnMap(dialog, pair, draft.candidates(pair));
        return;
      }
      const { catalog } = draft.bench.destinations ?? {};
      const matching = catalog?.matching(operands.last() ?? '') ?? [];
      const tables = matching.filter((table) =>
        what === 'VIEws' ? table.kind !== 'table' : catalog && dataTables(catalog).includes(table),
      );
      const items = tables.map(({ label, kind }) => ({ name: label, type: kind }));
      for (const [index, name] of await pairByNumber(
        dialog,
        'Tables of the destination',
        items,
        draft.pairs.map((pair) => pair.name),
      ))
        if (draft.pairs[index]) draft.setDestination(draft.pairs[index], name);
    },
    async APPLY(operands) {
      const how = {
        qualifies: operands.keyword('QUAL', 'NOQUAL') === 'QUAL',
        adds: operands.keyword('CLEAR', 'ADD') === 'ADD',
        parts: operands.keyword('BOTH', 'COLMAPS', 'TABLES') ?? 'BOTH',
      };
      const other = await chooseDefinition(dialog, 'table-map', operands.last() ?? '');
      if (other)
        dialog.say(`${other.name} had entries for ${counted(draft.apply(other.definition, how), 'table')}.`);
    },
    async POPULATE(operands) {
      const pattern = operands.last() ?? '';
      let count = 0;
      for (const pair of draft.pairs.filter((each) => !each.skip && !hasColumnMap(each))) {
        const matches = draft.matches(pair, pattern);
        if (matches.length > 0 && !(await chooseColumnMap(dialog, pair, matches))) break;
        count += Math.min(1, matches.length);
      }
      dialog.say(`Inserted ${counted(count, 'column map')}.`);
    },
  };
}

import { KinsetError } from '../../core/errors';
import type { Row } from '../../core/value';
import { counted } from '../../core/wording';
import { rowsFrom } from '../mapping/map-input';
import { SIDES, type Both, type SideIndex } from './meaning';
import { digestOf } from './pairing';
import type { ComparePlan } from './plan';
import { queryOf, type Side } from './sides';
import { byAttaching } from './sieves/attached';
import { byChecksums } from './sieves/checksums';
import { inStep } from './sieves/in-step';
import { onBoth } from './sieves/sieve';
import { byStoredBytes } from './sieves/stored';
import type { TablePairing } from './table-pair';
import type { Twins } from './twins';
import { keyText } from './value-forms';
import type { Ledger } from './work-area';

/** A compare file has the equal rows of tables up to this size. */
const SMALL_TABLE = 10_000;

export async function checkRowLimits(
  { sides, pairings, hierarchy }: ComparePlan,
  signal: AbortSignal,
): Promise<void> {
  for (const side of SIDES) {
    const {
      source,
      settings: { rowLimit },
    } = sides[side];
    let rows = 0;
    for (const pairing of rowLimit === undefined ? [] : pairings) {
      rows += await source.count(queryOf(sides[side], hierarchy.reading(pairing, side).table), {}, signal);
      if (rows > (rowLimit ?? 0))
        throw new KinsetError(
          `Source ${side + 1} has more than the limit of ${counted(rowLimit ?? 0, 'row')}, so nothing was compared.`,
        );
    }
  }
}

async function isLarge(sides: Both<Side>, { tables }: TablePairing, signal: AbortSignal): Promise<boolean> {
  const beyond = await onBoth((side) =>
    sides[side].source.page(
      queryOf(sides[side], tables[side]),
      { range: {}, limit: 1, skip: SMALL_TABLE },
      signal,
    ),
  );
  return beyond.flat().length > 0;
}

/** The sources must then be able to find its orphans, and its rows by their children. */
function maySieve({ links }: ComparePlan, pairing: TablePairing): boolean {
  const own = links.filter(
    ({ isFollowed, parent, child }) => isFollowed && (parent === pairing || child === pairing),
  );
  if (own.length === 0) return pairing.options.property !== 'non-unique';
  const isInSql = ({ tables }: TablePairing): boolean => tables.every(({ file }) => !file);
  return (
    pairing.hasEnforcedKey &&
    own.every((link) => link.isPlain && (link.child !== pairing || isInSql(link.parent)))
  );
}

async function readWhole(
  { sides, hierarchy }: ComparePlan,
  ledger: Ledger,
  twins: readonly Twins[],
): Promise<void> {
  const {
    pairing,
    area: { task },
    counts,
  } = ledger;
  const inherited = twins.flatMap(({ link }) => link.columns.child);
  const own = pairing.key.filter(({ pair }) => !inherited.includes(pair));
  const keyOf = (side: SideIndex, row: Row): string =>
    twins.map((each) => each.keyIn('child', side, row)).join('') + keyText(pairing.formsOf(side, row, own));
  const needsDigest = !pairing.hasEnforcedKey && pairing.options.property !== 'unique';
  await onBoth(async (side) => {
    const { table, keyed } = hierarchy.reading(pairing, side);
    for await (const rows of rowsFrom(sides[side].source, queryOf(sides[side], table), task.signal)) {
      for (const row of keyed ? rows.map(keyed) : rows)
        ledger.stage(side, row, keyOf(side, row), needsDigest ? digestOf(pairing, side, row) : 0);
      counts.total[side] += rows.length;
      task.progress(`Reading ${pairing.label}`, counts.total[0] + counts.total[1]);
    }
  });
}

/** Puts every row that may differ into the ledger, and counts the others. */
export async function readRows(
  plan: ComparePlan,
  ledger: Ledger,
  twins: readonly Twins[],
  keepsEqual: boolean,
): Promise<void> {
  const [
    { sides },
    {
      pairing,
      counts,
      area: { task },
    },
  ] = [plan, ledger];
  task.progress(`Comparing ${pairing.label}`);
  const isWorthSieving =
    !keepsEqual &&
    maySieve(plan, pairing) &&
    !plan.hierarchy.reading(pairing, 0).keyed &&
    (await isLarge(sides, pairing, task.signal));
  const keep = (side: SideIndex, rows: readonly Row[]): void => {
    for (const row of rows)
      ledger.stage(side, row, undefined, pairing.key.length > 0 ? 0 : digestOf(pairing, side, row));
    counts.total[side] += rows.length;
  };
  for (const sieve of !isWorthSieving
    ? []
    : pairing.hasEnforcedKey
      ? [byStoredBytes, byAttaching, byChecksums, inStep]
      : [inStep]) {
    const equal = await sieve({ sides, pairing, task, keep });
    for (const side of SIDES) counts.total[side] = equal === undefined ? 0 : counts.total[side] + equal;
    counts.equal = equal ?? 0;
    if ((ledger.isSieved = equal !== undefined)) break;
    ledger.unstage();
  }
  if (!ledger.isSieved) await readWhole(plan, ledger, twins);
  ledger.keepsEqual = keepsEqual || Math.max(...counts.total) <= SMALL_TABLE;
}

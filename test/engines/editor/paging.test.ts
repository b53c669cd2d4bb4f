import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unwatchedTask } from '../../../src/core/task';
import { Session } from '../../../src/engines/editor/session';
import { openSource } from '../../../src/sources/open-source';
import { Profile } from '../../../src/tui/dialog/profile';
import { cleanUp } from '../../support/clean-up';
import { newDatabase, numbers } from '../../support/databases';

const PAGE = 7;
const ROWS = 3000;

test.each(['t', 'v'])(
  'any walk over %s, in any order, shows the rows that one sorted query gives',
  async (name) => {
    const db = newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, a INTEGER, b TEXT COLLATE NOCASE);
    ${numbers(ROWS)} INSERT INTO t SELECT n, nullif(n * 7 % 5, 0), nullif(char(65 + n % 3 + n % 2 * 32), 'A') FROM numbers;
    CREATE VIEW v AS SELECT * FROM t`);
    const source = await openSource(db.path);
    cleanUp(() => source.close());
    const [catalog, { signal }, { options }] = [await source.catalog(), unwatchedTask(), new Profile()];
    const table = catalog.table(name);
    const sorts = fc.uniqueArray(fc.tuple(fc.constantFrom(1, 2), fc.boolean()), {
      selector: ([index]) => index,
    });
    const moves = fc.array(fc.oneof(fc.integer({ min: -1500, max: 1500 }), fc.constantFrom('start', 'end')), {
      maxLength: 8,
    });

    const property = fc.asyncProperty(sorts, moves, async (keys, walk) => {
      const sort = [...keys, [0, false]].map(([index, descending]) => ({
        column: table.columns[index],
        descending,
      }));
      const order = sort.map(({ column, descending }) => `${column.name} ${descending ? 'DESC' : ''}`);
      const expected = db.exact(`SELECT id FROM t ORDER BY ${order.join()}`).flat();
      const session = new Session(source, catalog, 'browse', options, table);
      await session.refetch(session.root, signal, { sort });
      const { lines } = session.root;
      let top = 0;
      for (const move of walk) {
        if (move === 'start') lines.toStart();
        else if (move === 'end') await lines.toEnd(PAGE, signal);
        else await lines.scroll(move, signal);
        top = { start: 0, end: ROWS - PAGE }[move] ?? Math.max(0, Math.min(top + move, ROWS - 1));
        await session.settle(PAGE, signal);
        expect(lines.page(PAGE).lines.map(({ row }) => row.stored[0])).toEqual(
          expected.slice(top, top + PAGE),
        );
      }
      await session.countRows(signal, () => undefined);
      expect(lines.numbering).toEqual({ top: top + 1, total: ROWS });
    });
    await fc.assert(property, { seed: 1987, numRuns: 40 });
  },
);

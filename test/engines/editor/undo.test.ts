import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unwatchedTask } from '../../../src/core/task';
import { Editing } from '../../../src/engines/editor/editing';
import { blankRows, copyOf, insertJob } from '../../../src/engines/editor/new-rows';
import { Session } from '../../../src/engines/editor/session';
import { undoRows, undoSession } from '../../../src/engines/editor/undo';
import { openSource } from '../../../src/sources/open-source';
import { Profile } from '../../../src/tui/dialog/profile';
import { cleanUp } from '../../support/clean-up';
import { newDatabase } from '../../support/databases';

const SHAPES = {
  'a key and a unique column': 'a INTEGER PRIMARY KEY, b INTEGER UNIQUE, c TEXT CHECK (length(c) < 3)',
  'a composite key': 'a INTEGER NOT NULL, b INTEGER NOT NULL, c TEXT, PRIMARY KEY (a, b)',
  'no key': 'a INTEGER, b INTEGER, c TEXT',
};

// Few values, so that edits often collide, swap keys and are refused.
const number = fc.bigInt({ min: 1n, max: 7n });
const values = fc.tuple(number, number, fc.constantFrom(null, '', ' ', 'x', 'é', 'long'));
const edit = fc.record({
  kind: fc.constantFrom('update', 'update', 'insert', 'repeat', 'delete', 'undo row', 'undo last'),
  row: fc.nat(),
  values,
  columns: fc.subarray([0, 1, 2], { minLength: 1 }),
});
const interactions = fc.array(fc.array(edit, { minLength: 1, maxLength: 3 }), { minLength: 1, maxLength: 8 });

async function perform(editing, window, { kind, row: index, values, columns }, task) {
  const { rows } = window.set;
  const row = rows[index % rows.length];
  const typed = new Map(columns.map((at) => [window.table.columns[at], values[at]]));
  if (kind === 'undo last') return undoSession(editing, 'last', task);
  if (kind === 'undo row') return undoRows(editing, [{ window, row }], 'last', task);
  if (kind === 'delete') return editing.run([{ window, row, operation: { kind } }], task);
  if (kind === 'update')
    return editing.run(row.isDeleted ? [] : [Editing.overtype({ window, row }, typed)], task);
  const added = kind === 'repeat' ? copyOf(window, row) : blankRows(window, 1)[0];
  if (kind === 'insert') added.draft.values = typed;
  window.set.insert(index % rows.length, [added]);
  return editing.run([insertJob(window, added)], task);
}

test.each(Object.entries(SHAPES))('UNDO ALL takes back any edits of a table with %s', async (_, columns) => {
  const db = newDatabase(`PRAGMA journal_mode = WAL; CREATE TABLE t (${columns});
    INSERT INTO t VALUES (1, 1, 'a'), (2, 2, NULL), (3, 3, ''), (4, 4, 'a')`);
  const contents = () => db.exact('SELECT * FROM t ORDER BY a, b, c');
  const original = contents();
  const source = await openSource(db.path);
  cleanUp(() => source.close());
  const [catalog, task, { options }] = [await source.catalog(), unwatchedTask(), new Profile()];

  const property = fc.asyncProperty(interactions, fc.boolean(), async (script, autocommit) => {
    const session = new Session(source, catalog, 'edit', { ...options, autocommit }, catalog.table('t'));
    await session.settle(50, task.signal);
    const editing = new Editing(session, {});
    for (const edits of script) {
      editing.beginInteraction();
      for (const each of edits) await perform(editing, session.root, each, task);
      await editing.endInteraction(50);
    }
    editing.beginInteraction();
    await undoSession(editing, 'all', task);
    await editing.commit();
    expect(contents()).toEqual(original);
    expect(session.root.set.rows.map((row) => row.flag)).toEqual(['', '', '', '']);
  });
  await fc.assert(property, { seed: 1987, numRuns: 100, endOnFailure: true });
});

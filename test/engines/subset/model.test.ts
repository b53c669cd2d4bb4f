import fc from 'fast-check';
import { expect, test } from 'vitest';
import { deleteDefinition, storedDefinitions } from '../../../src/directory/definitions';
import { databaseOn, ENGINES, onEach } from '../../support/engines';
import { access, define, extracted } from '../../support/subsets';

const TABLE_NAMES = ['order', 'Mixed Case', 'qu"ote', "it's"];
const COLUMNS = ['id', 'select', 'b c', 'D"d'];

const cell = fc.option(fc.integer({ min: 1, max: 5 }), { freq: 5 });
const sometimes = (arbitrary) => fc.oneof({ weight: 3, arbitrary: fc.constant(undefined) }, arbitrary);
const schemas = fc.record({
  tables: fc.array(
    fc.record({
      rows: fc
        .array(fc.tuple(cell, cell, cell), { minLength: 4, maxLength: 9 })
        .map((rows) => rows.map((row, index) => [index + 1, ...row])),
      most: sometimes(fc.integer({ min: 1, max: 4 })),
      everyNth: sometimes(sometimes(fc.integer({ min: 2, max: 3 }))),
      rowLimit: sometimes(sometimes(fc.integer({ min: 1, max: 5 }))),
    }),
    { minLength: 1, maxLength: 4 },
  ),
  links: fc.array(
    fc.record({
      parent: fc.nat(3),
      child: fc.nat(3),
      pairs: fc.constantFrom(
        [[0, 1]],
        [[0, 2]],
        [[0, 3]],
        [
          [0, 1],
          [2, 2],
        ],
        [[3, 2]],
        [
          [1, 2],
          [2, 3],
        ],
      ),
      q1: fc.oneof(fc.constant(true), fc.boolean()),
      q2: fc.boolean(),
      childLimit: sometimes(fc.nat(2)),
    }),
    { minLength: 2, maxLength: 6 },
  ),
  seeds: fc.integer({ min: 1, max: 3 }),
});

/** The rules, a row at a time. It gives each table's marks by id. */
function model({ tables, links, seeds }) {
  const marks = tables.map(() => new Map());
  const [judged, kept] = [tables.map(() => new Set()), links.map(() => new Set())];
  const passes = (t, row) =>
    t === 0
      ? row[0] <= seeds || row[3] === 1
      : tables[t].most === undefined || (row[1] !== null && row[1] <= tables[t].most);
  const related = ({ pairs }, parent, child) =>
    pairs.every(([p, c]) => parent[p] !== null && parent[p] === child[c]);
  const admit = (candidates, mark) =>
    tables.flatMap(({ rows, everyNth, rowLimit = Infinity }, t) =>
      rows
        .filter(
          (row) => candidates.some(([table, other]) => table === t && other === row) && !marks[t].has(row),
        )
        .filter(
          (row) =>
            mark === 'parent' ||
            !everyNth ||
            (!judged[t].has(row) && judged[t].add(row).size % everyNth === 0),
        )
        .filter((row) => marks[t].size < rowLimit && marks[t].set(row, mark))
        .map((row) => [t, row]),
    );
  const descend = (from, follows) =>
    admit(
      links.flatMap((link, l) =>
        from
          .filter(([t]) => t === link.parent && follows(link))
          .flatMap(([, parent]) =>
            tables[link.child].rows
              .filter((row) => related(link, parent, row) && passes(link.child, row))
              .slice(0, link.childLimit),
          )
          .map((row) => kept[l].add(row) && [link.child, row]),
      ),
      'own',
    );
  const climb = (from) =>
    admit(
      links.flatMap((link, l) =>
        from
          .filter(([t, row]) => t === link.child && link.q1 && !kept[l].has(row))
          .flatMap(([, child]) =>
            tables[link.parent].rows
              .filter((row) => related(link, row, child))
              .map((row) => [link.parent, row]),
          ),
      ),
      'parent',
    );
  for (
    let fresh = admit(
      tables[0].rows.filter((row) => passes(0, row)).map((row) => [0, row]),
      'own',
    );
    fresh.length > 0;
  ) {
    const [own, parents] = [[], []];
    for (let wave = fresh; wave.length > 0; wave = descend(wave, () => true)) own.push(...wave);
    for (let wave = climb(own); wave.length > 0; wave = climb(wave)) parents.push(...wave);
    fresh = descend(parents, ({ q2 }) => q2);
  }
  return marks.map((marked) => Array.from(marked, ([[id], mark]) => `${id} ${mark}`).sort());
}

onEach(ENGINES, (engine) => {
  const quote = (name) => (engine === 'MariaDB' ? `\`${name}\`` : `"${name.replaceAll('"', '""')}"`);

  test('on random schemas the traversal agrees with a row-by-row model', { timeout: 120_000 }, async () => {
    const db = await databaseOn(engine);
    const property = fc.asyncProperty(schemas, async ({ tables, links: anyLinks, seeds }) => {
      const links = anyLinks.map((link) => ({
        ...link,
        parent: link.parent % tables.length,
        child: link.child % tables.length,
      }));
      for (const { name } of storedDefinitions('relationship')) deleteDefinition('relationship', name);
      for (const [t, { rows }] of tables.entries()) {
        const name = quote(TABLE_NAMES[t]);
        await db.run(`DROP TABLE IF EXISTS ${name}; CREATE TABLE ${name} (${COLUMNS.map((column) => `${quote(column)} INTEGER`).join()}, PRIMARY KEY (id));
          INSERT INTO ${name} VALUES ${rows
            .toReversed()
            .map((row) => `(${row.map(String).join()})`)
            .join()}`);
      }
      const relationships = links.map(({ parent, child, pairs, q1, q2, childLimit }, l) => {
        const ends = { name: `r${l}`, parent: TABLE_NAMES[parent], child: TABLE_NAMES[child] };
        define({
          kind: 'relationship',
          ...ends,
          match: pairs.map(([p, c]) => ({ parent: COLUMNS[p], child: COLUMNS[c] })),
        });
        return { ...ends, q1, q2, childLimit };
      });
      const entries = tables.map(({ most, everyNth, rowLimit }, t) => ({
        ...{ name: TABLE_NAMES[t], everyNth, rowLimit },
        ...(t === 0
          ? { where: `id <= ${seeds}`, combine: 'or', columns: [{ name: COLUMNS[3], predicate: '= 1' }] }
          : { columns: most ? [{ name: COLUMNS[1], predicate: `^> ${most}` }] : [] }),
      }));
      access(entries, { relationships });
      const file = await extracted(db);
      const marks = tables.map((_, t) =>
        file
          .rows(
            `SELECT id || iif(only_as_parent, ' parent', ' own') FROM "${TABLE_NAMES[t].replaceAll('"', '""')}" AS t
            JOIN kinset_rows ON table_name = '${TABLE_NAMES[t].replaceAll("'", "''")}' AND t.rowid BETWEEN first_row AND last_row ORDER BY 1`,
          )
          .flat(),
      );
      expect(marks).toEqual(model({ tables, links, seeds }));
    });
    await fc.assert(property, {
      seed: 4 + ENGINES.indexOf(engine),
      numRuns: Number(process.env.KINSET_TEST_RUNS ?? 40),
      endOnFailure: true,
    });
  });
});

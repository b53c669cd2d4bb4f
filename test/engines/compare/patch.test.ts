import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compared } from '../../support/comparisons';
import { scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach } from '../../support/engines';
import { runKinset } from '../../support/in-terminal';

const SCHEMA = `
  CREATE TABLE team (id INTEGER NOT NULL PRIMARY KEY, above INTEGER, name VARCHAR(20), FOREIGN KEY (above) REFERENCES team (id));
  CREATE TABLE player (id INTEGER NOT NULL PRIMARY KEY, team INTEGER NOT NULL, fee DECIMAL(7,2), FOREIGN KEY (team) REFERENCES team (id) ON DELETE CASCADE);
  CREATE TABLE tag (word VARCHAR(20));`;

const word = fc.constantFrom(null, '', 'a', 'A', 'a ', "o'; --", 'back\\slash', 'é\n');
const id = fc.integer({ min: 1, max: 7 });

/** Rows as objects by table. Every reference leads to a row, and teams may form cycles. */
const contents = fc
  .record({
    team: fc.uniqueArray(fc.record({ id, above: fc.option(id), name: word }), {
      selector: (row) => row.id,
      minLength: 1,
    }),
    player: fc.uniqueArray(fc.record({ id, team: id, fee: fc.constantFrom(null, 0, 1.1, -20.25) }), {
      selector: (row) => row.id,
    }),
    tag: fc.array(fc.record({ word }), { maxLength: 6 }),
  })
  .map(({ team, player, tag }) => {
    const has = (wanted) => team.some((row) => row.id === wanted);
    return {
      tag,
      team: team.map((row) => ({ ...row, above: has(row.above) ? row.above : null })),
      player: player.filter((row) => has(row.team)),
    };
  });

/** The second keeps some rows of the first, so that equal ones are common. */
const states = fc.tuple(contents, contents).map(([one, other]) => {
  const isSound = (row) =>
    other.team.some((team) => [row.team, row.above].includes(team.id)) || row.above === null;
  const mixed = (name) =>
    other[name].map((row) => one[name].find((own) => own.id === row.id && own.id % 2 && isSound(own)) ?? row);
  return [one, { ...other, team: mixed('team'), player: mixed('player') }];
});

function fill(engine, { team, player, tag }) {
  const literal = (value) =>
    typeof value === 'string'
      ? `'${value.replaceAll("'", "''").replaceAll('\\', engine === 'MariaDB' ? '\\\\' : '\\')}'`
      : String(value);
  return [
    'UPDATE team SET above = NULL; DELETE FROM player; DELETE FROM team; DELETE FROM tag;',
    ...team.map((row) => `INSERT INTO team VALUES (${row.id}, NULL, ${literal(row.name)});`),
    ...team.map((row) => `UPDATE team SET above = ${row.above} WHERE id = ${row.id};`),
    ...player.map((row) => `INSERT INTO player VALUES (${row.id}, ${row.team}, ${row.fee});`),
    ...tag.map((row) => `INSERT INTO tag VALUES (${literal(row.word)});`),
  ].join('\n');
}

function modelled(ones, others) {
  const left = [...others];
  const counts = { equal: 0, changed: 0, only1: 0 };
  for (const row of ones) {
    const at = left.findIndex((other) => (row.id ? other.id === row.id : other.word === row.word));
    const [partner] = at < 0 ? [] : left.splice(at, 1);
    counts[
      !partner ? 'only1' : Object.keys(row).every((name) => row[name] === partner[name]) ? 'equal' : 'changed'
    ]++;
  }
  return { ...counts, only2: left.length };
}

const patchPath = () => scratchPath('patch.sql');
const patched = (one, other) => compared(one, other, {}, { patch: patchPath(), replace: true });

onEach(ENGINES, (engine) => {
  test(
    'the counts are those of a plain model, and the patch makes the two equal',
    { timeout: 120_000 },
    async () => {
      const otherEngine = ENGINES[(ENGINES.indexOf(engine) + 1) % ENGINES.length];
      const [first, second] = [
        await databaseOn(otherEngine, SCHEMA),
        await databaseOn(engine, `${engine === 'SQLite' ? 'PRAGMA foreign_keys = ON;' : ''} ${SCHEMA}`),
      ];
      const property = fc.asyncProperty(states, async ([one, other]) => {
        await first.run(fill(otherEngine, one));
        await second.run(fill(engine, other));
        const { of } = await patched(first, second);
        for (const name of Object.keys(one)) expect(of(name)).toMatchObject(modelled(one[name], other[name]));
        await second.run(readFileSync(patchPath(), 'utf8'));
        expect((await compared(first, second)).isEqual).toBe(true);
      });
      await fc.assert(property, { seed: 11, numRuns: 20, endOnFailure: true });
    },
  );

  test('kinset sql runs a patch of every kind of value', async () => {
    const one = await databaseOn(
      'PostgreSQL',
      `CREATE TABLE t (id INTEGER PRIMARY KEY, b BYTEA, f FLOAT8, ok BOOLEAN, seen TIMESTAMP, code TEXT);
       INSERT INTO t VALUES (1, '\\x00ff', 1e-7, true, '2024-01-01 01:02:03.000004', E'a\\r\\n:b'), (2, '', 3, false, NULL, 'same')`,
    );
    const [bytes, time] = {
      SQLite: ['BLOB', 'TIMESTAMP'],
      PostgreSQL: ['BYTEA', 'TIMESTAMP'],
      MariaDB: ['BLOB', 'DATETIME(6)'],
    }[engine];
    const other = await databaseOn(
      engine,
      `CREATE TABLE t (id INTEGER PRIMARY KEY, b ${bytes}, f DOUBLE PRECISION, ok BOOLEAN, seen ${time}, code VARCHAR(9) UNIQUE);
       INSERT INTO t (id, code) VALUES (1, 'x'), (3, 'same')`,
    );
    expect((await patched(one, other)).patch.statements).toBe(3);
    expect(runKinset(['sql', other.path, '--file', patchPath(), '--commit']).status).toBe(0);
    expect((await compared(one, other)).isEqual).toBe(true);
  });
});

test('a value that source 2 cannot hold is a finding', async () => {
  const one = await databaseOn(
    'SQLite',
    "CREATE TABLE t (id INTEGER PRIMARY KEY, v TEXT); INSERT INTO t VALUES (1, 'too long')",
  );
  const { findings } = await patched(
    one,
    await databaseOn('PostgreSQL', 'CREATE TABLE t (id INTEGER PRIMARY KEY, v VARCHAR(3))'),
  );
  expect(findings).toEqual([
    'The patch lacks 1 statement for t, whose values source 2 cannot hold. v: 8 characters do not fit character varying(3).',
  ]);
});

const KEYED = `CREATE TABLE p (id INTEGER PRIMARY KEY, code VARCHAR(9) NOT NULL UNIQUE);
  CREATE TABLE c (id INTEGER PRIMARY KEY, pid INTEGER NOT NULL, FOREIGN KEY (pid) REFERENCES p (id) ON DELETE CASCADE);`;
const pairOn = async (engine, schema, one, other) => [
  await databaseOn(engine, schema + one),
  await databaseOn(engine, schema + other),
];

async function expectEqualOncePatched(one, other) {
  expect(runKinset(['sql', other.path, '--file', patchPath(), '--commit']).status).toBe(0);
  expect((await compared(one, other)).isEqual).toBe(true);
}

onEach(ENGINES, (engine) => {
  test('unique values are given up before they are taken', async () => {
    const [one, other] = await pairOn(
      engine,
      KEYED,
      "INSERT INTO p VALUES (1, 'b'), (2, 'c'), (3, 'd'), (5, 'a'); INSERT INTO c VALUES (1, 5)",
      "INSERT INTO p VALUES (1, 'a'), (2, 'b'), (3, 'c'), (6, 'x'); INSERT INTO c VALUES (1, 6)",
    );
    expect((await patched(one, other)).findings).toEqual([]);
    await expectEqualOncePatched(one, other);
  });
});

test.each([
  [
    'a swap',
    "(1, 'a'), (2, 'b'); INSERT INTO c VALUES (1, 1)",
    "(1, 'b'), (2, 'a'); INSERT INTO c VALUES (1, 1)",
  ],
  ['a renumbered parent', "(1, 'a'); INSERT INTO c VALUES (1, 1)", "(2, 'a'); INSERT INTO c VALUES (1, 2)"],
])('%s that no order can patch is a finding', async (_, one, other) => {
  const sources = await pairOn('SQLite', `${KEYED} INSERT INTO p VALUES `, one, other);
  expect((await patched(...sources)).findings).toEqual([expect.stringContaining('unique key (code) of p')]);
});

test.each([
  ['unique', "(1, 'a'), (2, 'a')", 0],
  ['non-unique', "(1, 'x'), (2, 'y')", 2],
])(
  'a row whose primary key stays is not deleted, under a %s match key',
  async (property, rows, statements) => {
    const schema = `${KEYED.replace('UNIQUE', '')} INSERT INTO p VALUES `;
    const child = '; INSERT INTO c VALUES (1, 1)';
    const [one, other] = await pairOn('SQLite', schema, `(1, 'a'), (2, 'a')${child}`, rows + child);
    const flags = [
      '--key',
      'p.code',
      '--match',
      `p=${property}`,
      '--patch',
      patchPath(),
      '--replace',
      '--json',
    ];
    expect(JSON.parse(runKinset(['compare', one.path, other.path, ...flags]).stdout).patch.statements).toBe(
      statements,
    );
    await expectEqualOncePatched(one, other);
  },
);

test('a row without a key is told from one that its collation takes for the same', async () => {
  const schema = 'CREATE TABLE t (v TEXT COLLATE NOCASE); INSERT INTO t VALUES ';
  const [one, other] = await pairOn('SQLite', schema, "('v')", "('v'), ('V')");
  await patched(one, other);
  await expectEqualOncePatched(one, other);
});

test('a key that children refer to changes with them where the check can wait', async () => {
  const schema = `CREATE TABLE p (id INTEGER PRIMARY KEY, code TEXT UNIQUE);
    CREATE TABLE c (id INTEGER PRIMARY KEY, code TEXT REFERENCES p (code));`;
  const rows = (code) => `INSERT INTO p VALUES (1, '${code}'); INSERT INTO c VALUES (1, '${code}')`;
  const [one, other] = await pairOn('SQLite', schema, rows('a'), rows('b'));
  await patched(one, other);
  await expectEqualOncePatched(one, other);
});

test('what the patch cannot know or give is told', async () => {
  const one = await databaseOn('SQLite', 'CREATE TABLE p (id INTEGER PRIMARY KEY); INSERT INTO p VALUES (1)');
  const { findings, warnings } = await patched(
    one,
    await databaseOn('SQLite', `${KEYED} INSERT INTO p VALUES (2, 'a')`),
  );
  expect(findings).toContain(
    'The patch will fail: source 1 has no value for code, which a new row of p needs.',
  );
  expect(warnings).toContain(
    'The patch deletes from p, and ON DELETE CASCADE may reach rows of c that were not compared.',
  );
});

test('a compare file cannot give a patch', async () => {
  const { path } = await compared(...(await pairOn('SQLite', KEYED, '', '')));
  const { status, stderr } = runKinset(['compare', path, '--patch', patchPath()]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--patch needs two sources')]);
});

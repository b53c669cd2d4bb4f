import { rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { cleanUp } from '../support/clean-up';
import { scratchPath } from '../support/databases';
import { databaseOn, series } from '../support/engines';
import { KINSET } from '../support/in-terminal';
import { startPostgres } from '../support/server-processes';
import { measured, median, report, reportRatio } from './measure';

const ROUNDS = 5;
const TABLES = `
  CREATE TABLE customer (id INTEGER PRIMARY KEY, name VARCHAR(40) NOT NULL, region INTEGER NOT NULL, email VARCHAR(60));
  CREATE TABLE product (id INTEGER PRIMARY KEY, title VARCHAR(40) NOT NULL, price DECIMAL(7,2) NOT NULL);
  CREATE TABLE orders (id INTEGER PRIMARY KEY, customer_id INTEGER NOT NULL REFERENCES customer, placed TIMESTAMP NOT NULL, total DECIMAL(9,2) NOT NULL);
  CREATE TABLE line (id INTEGER PRIMARY KEY, order_id INTEGER NOT NULL REFERENCES orders, product_id INTEGER NOT NULL REFERENCES product,
    quantity INTEGER NOT NULL, price DECIMAL(7,2) NOT NULL);`;
const INDEXES =
  'CREATE INDEX orders_customer ON orders (customer_id); CREATE INDEX line_order ON line (order_id);';

/** At scale 1, three million rows. A customer's orders, and an order's lines, are spread all over their tables. */
async function shop(engine, scale, serverUrl) {
  const [customers, orders] = [100_000 * scale, 500_000 * scale];
  const unchecked =
    engine === 'SQLite'
      ? 'PRAGMA foreign_keys = OFF; PRAGMA journal_mode = OFF;'
      : 'SET session_replication_role = replica;';
  const db = await databaseOn(
    engine,
    `${unchecked} ${TABLES}
    INSERT INTO customer SELECT n, 'Customer number ' || n, n % 100, 'customer' || n || '@example.com' FROM ${series(engine, customers)};
    INSERT INTO product SELECT n, 'Product number ' || n, n % 9000 / 100.0 FROM ${series(engine, 10_000)};
    INSERT INTO orders SELECT n, n % ${customers} + 1, '2024-01-01 12:00:00', n % 90000 / 100.0 FROM ${series(engine, orders)};
    INSERT INTO line SELECT n, n % ${orders} + 1, n % 9973 + 1, n % 9 + 1, n % 9000 / 100.0 FROM ${series(engine, 2_400_000 * scale)};
    ${INDEXES} ANALYZE`,
    serverUrl,
  );
  if (engine === 'PostgreSQL') await db.run('VACUUM');
  return db;
}

const kinset = (...args) => measured(process.execPath, KINSET, ...args, '--json');
const extract = (db, where) =>
  kinset(
    'extract',
    db.path,
    '--start',
    'customer',
    '--where',
    where,
    '-o',
    scratchPath('subset.kx'),
    '--replace',
  );
const psql = (db, commands) =>
  measured(
    'psql',
    '-Xq',
    '-v',
    'ON_ERROR_STOP=1',
    db.path,
    ...commands.flatMap((command) => ['-c', command]),
  );

/** Takes turns, so that both meet the same state of the machine. Gives kinset's peak memory. */
async function race(name, most, ours, theirs) {
  const [own, other] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    own.push(await ours());
    other.push(await theirs());
  }
  const { rows } = JSON.parse(own[0].output);
  expect(rows).toBeGreaterThan(600_000);
  reportRatio(
    `${name} (${rows} rows)`,
    median(own.map(({ ms }) => ms)),
    median(other.map(({ ms }) => ms)),
    most,
  );
  const megabytes = Math.max(...own.map((run) => run.megabytes));
  report(`${name}, peak MB resident`, megabytes, 400);
  return megabytes;
}

async function atTenTimes(name, megabytes, run) {
  const { output, megabytes: large } = await run;
  expect(JSON.parse(output).rows).toBeGreaterThan(6_300_000);
  report(
    `${name}, memory at ten times the rows`,
    large / megabytes,
    1.5,
    `${large.toFixed(0)} MB against ${megabytes.toFixed(0)} MB`,
  );
}

const SOME = 'region < 21';

test(
  'an extract from SQLite, against CREATE TABLE AS SELECT in the sqlite3 shell',
  { timeout: 900_000 },
  async () => {
    const db = await shop('SQLite', 1);
    const byHand = () => {
      rmSync(scratchPath('hand.sqlite'), { force: true });
      return measured(
        'sqlite3',
        db.path,
        `ATTACH '${scratchPath('hand.sqlite')}' AS cut; BEGIN;
      CREATE TABLE cut.customer AS SELECT * FROM customer WHERE ${SOME};
      CREATE TABLE cut.orders AS SELECT * FROM main.orders WHERE customer_id IN (SELECT id FROM cut.customer);
      CREATE TABLE cut.line AS SELECT * FROM main.line WHERE order_id IN (SELECT id FROM cut.orders);
      CREATE TABLE cut.product AS SELECT * FROM main.product WHERE id IN (SELECT product_id FROM cut.line); COMMIT`,
      );
    };
    const megabytes = await race('Extract from SQLite', 2, () => extract(db, SOME), byHand);
    await atTenTimes('Extract from SQLite', megabytes, extract(await shop('SQLite', 2.2), 'region >= 0'));
  },
);

test(
  "an extract from PostgreSQL and an insert into it, against psql's \\copy",
  { timeout: 1_800_000 },
  async () => {
    const server = await startPostgres();
    cleanUp(() => server.remove());
    const db = await shop('PostgreSQL', 1, server.url);
    const ordered = `FROM orders o JOIN customer c ON c.id = o.customer_id`;
    const lines = `${ordered} JOIN line l ON l.order_id = o.id WHERE ${SOME}`;
    const selects = {
      customer: `SELECT * FROM customer WHERE ${SOME}`,
      product: `SELECT * FROM product WHERE id IN (SELECT l.product_id ${lines})`,
      orders: `SELECT o.* ${ordered} WHERE ${SOME}`,
      line: `SELECT l.* ${lines}`,
    };
    const copyOut = () =>
      psql(
        db,
        Object.entries(selects).map(([table, select]) => `\\copy (${select}) TO '${scratchPath(table)}'`),
      );
    const reading = await race('Extract from PostgreSQL', 3, () => extract(db, SOME), copyOut);

    const copyIn = (target) =>
      psql(
        target,
        Object.keys(selects).map((table) => `\\copy ${table} FROM '${scratchPath(table)}'`),
      );
    const insert = (target) => kinset('insert', scratchPath('subset.kx'), target.path);
    const into = (tables, load) => async () => load(await databaseOn('PostgreSQL', tables, server.url));
    const keysOnly = TABLES.replace(/ REFERENCES \w+/g, '');
    await race(
      'Insert into PostgreSQL, with foreign keys',
      2,
      into(TABLES + INDEXES, insert),
      into(TABLES + INDEXES, copyIn),
    );
    const writing = await race(
      'Insert into PostgreSQL, primary keys only',
      2,
      into(keysOnly, insert),
      into(keysOnly, copyIn),
    );

    await atTenTimes(
      'Extract from PostgreSQL',
      reading,
      extract(await shop('PostgreSQL', 2.2, server.url), 'region >= 0'),
    );
    await atTenTimes('Insert into PostgreSQL', writing, into(keysOnly, insert)());
  },
);

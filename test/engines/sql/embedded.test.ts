import { expect, test } from 'vitest';
import { statementFrom } from '../../../src/engines/sql/embedded';
import { embeddedStatements, markedStatements } from '../../../src/engines/sql/embedded-source';
import { newDatabase } from '../../support/databases';
import { sourceOf, TEAMS } from '../../support/engines';
import { open } from '../../support/in-memory';
import { runKinset } from '../../support/in-terminal';
import { shop } from '../../support/shop';
import { fileWith } from '../../support/subsets';

const fixed = (...lines) =>
  lines.map((line, at) => `${String(at + 1).padStart(6, '0')}${line}`.padEnd(72) + 'PROG0001').join('\n');

const PROGRAM = fixed(
  ...[
    ' EXEC SQL',
    "   SELECT * FROM CUSTOMERS WHERE STATE = 'NJ'",
    '   ORDER BY CITY DESC',
    ' END-EXEC',
    '* EXEC SQL in a comment',
    '',
  ],
  ...[
    ' EXEC SQL',
    '   UPDATE ITEMS',
    '   SET UNIT_PRICE = UNIT_PRICE * 2',
    '   WHERE UNIT_',
    '-    PRICE > 0',
    ' END-EXEC',
    '',
  ],
  ...[
    ' EXEC SQL',
    '   SELECT X.CUST_ID, Y.ORDER_ID,',
    '   X.YTD_SALES',
    '   INTO :A, :B, :C, :D,',
    '   :E, :F, :G,',
    '   FROM CUSTOMERS X, ORDERS Y',
  ],
  ...[
    '   WHERE X.YTD_SALES > :T1 and Y.ORDER_ID > :T2',
    '   AND Y.CUST_ID = : T3',
    '   ORDER BY X.STATE',
    ' END-EXEC',
  ],
);

async function taken(source, line, options = {}, last = line) {
  const [all, { dialect }] = [
    embeddedStatements(source, options.language),
    (await sourceOf(newDatabase(TEAMS))).session,
  ];
  return statementFrom(markedStatements(all, line, last)[0], all, options, dialect.lexicon).text.replace(
    /\s+/g,
    ' ',
  );
}

test('a mark takes the whole statement, and must be in one', () => {
  expect(markedStatements(embeddedStatements(PROGRAM), 15)).toMatchObject([{ first: 14, last: 23 }]);
  expect(() => markedStatements(embeddedStatements(PROGRAM), 5)).toThrow('SQL STATEMENT NOT MARKED');
});

test('each language has its comments, continuations and names', async () => {
  const c =
    '/* EXEC SQL no; */ puts("EXEC SQL");\nEXEC SQL DECLARE c CURSOR WITH HOLD FOR SELECT a // x;\n FROM t WHERE b = :p->q AND c = \';\' FOR UPDATE OF a;\nEXEC SQL FETCH c INTO :a;\nEXEC SQL DELETE FROM t WHERE CURRENT OF c;';
  expect(await taken(c, 4)).toBe("SELECT a FROM t WHERE b = :p_q AND c = ';'");
  await expect(taken(c, 5)).rejects.toThrow('WHERE CURRENT OF');
  expect(
    await taken(fixed(' EXEC SQL SELECT "it\'s", 1,5, 2', '  FROM t WHERE a = :WS-ID END-EXEC'), 1, {
      quote: true,
      comma: true,
    }),
  ).toBe("SELECT 'it''s', 1.5, 2 FROM t WHERE a = :WS_ID");
  expect(
    await taken('      EXEC SQL SELECT a\nC note\n     1 FROM t\n      X = 1', 1, { language: 'FOR' }),
  ).toBe('SELECT a FROM t');
  expect(
    await taken(`${'         EXEC SQL SELECT a'.padEnd(71)}X\n${' '.repeat(15)}FROM t\n         LA 1,0`, 1, {
      language: 'ASM',
    }),
  ).toBe('SELECT a FROM t');
  expect(
    await taken(
      'DCL A; EXEC SQL SELECT a FROM t\n WHERE a IN (SELECT b\n FROM u) AND 1 = 1\n ORDER BY a;',
      2,
      {},
      3,
    ),
  ).toBe('SELECT b FROM u');
});

test('statements are prepared, explained and run from the viewer', async () => {
  const db = shop();
  db.run('ALTER TABLE ITEMS ADD UNIT_PRICE DEFAULT 2; ALTER TABLE CUSTOMERS ADD YTD_SALES');
  const prices = () => db.rows('SELECT sum(UNIT_PRICE) FROM ITEMS')[0][0];
  const [before, app] = [prices(), await open(db, { commands: `PDF ${fileWith(PROGRAM)}` })];
  const on = async (row, command) => {
    await app.command(`FIND '${row}'`);
    await app.lineCommand('O', { row });
    await app.command(command);
  };
  await on('UPDATE ITEMS', 'EXECUTE');
  await app.expectText(/\d+ rows changed/);
  await app.command('ROLLBACK');
  expect(prices()).toBe(before);
  await on('UPDATE ITEMS', 'EXECUTE; END');
  expect(prices()).toBeCloseTo(before * 2);
  await on('SELECT X.CUST_ID', 'EXPLAIN');
  expect(app.screen.match(/:\w+(?= +===>)/g)).toEqual([':T1', ':T2', ':T3']);
  await app.type('0\t0\t1\r');
  await app.expectText(/= +.*(SCAN|SEARCH)/);
  await app.command('RESET; EXECUTE');
  await app.expectText(/Edit[^]*CUSTOMERS \(T1\)/);
});

test('the command line checks them, and asks an INSERT for its missing values', () => {
  const db = shop();
  const { stderr } = runKinset([
    'sql',
    db.path,
    '--embedded',
    fileWith(PROGRAM.replace('ORDERS Y', 'NOSUCH Y')),
    '--lines',
    '15',
    '--check',
  ]);
  expect([stderr, stderr.includes('INTO')]).toEqual([
    expect.stringMatching(/no such table[^]*YTD_SALES > \?/i),
    false,
  ]);
  const small = newDatabase('CREATE TABLE t (a, b, c)');
  runKinset([
    'sql',
    small.path,
    '--embedded',
    fileWith('EXEC SQL INSERT INTO t VALUES (max(1, 2));'),
    '--set',
    'b=x',
    '--set',
    'c=?',
    '--commit',
  ]);
  expect(small.rows('SELECT * FROM t')).toEqual([[2, 'x', null]]);
});

import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { definitionSchema, KINDS } from '../../src/directory/definition-schemas';
import {
  definitionNamed,
  deleteDefinition,
  saveDefinition,
  storedDefinitions,
} from '../../src/directory/definitions';
import { readLanguage } from '../../src/directory/transfer/read-language';
import { statementText } from '../../src/directory/transfer/write-language';
import { relatedCatalog } from '../../src/engines/definitions/related-catalog';
import { Profile } from '../../src/tui/dialog/profile';
import { connect, newDatabase, scratchPath } from '../support/databases';
import { databaseOn, sourceOf, TEAMS } from '../support/engines';
import { KINSET, runKinset } from '../support/in-terminal';
import { access, define, fileWith, kinsetJson, relate } from '../support/subsets';

const everything = () => KINDS.flatMap((kind) => storedDefinitions(kind).map(({ definition }) => definition));
const definitions = (...args) => runKinset(['definitions', ...args]);

const STATEMENTS = `-- Keys first
CREATE PK shop.rates OWNER dba MODIFIED 2020-01-02-03.04.05 COLS (age, "rate per")
;
CREATE REL rated SECURITY READONLY OWNER dba CHILD shop.rates PAR shop.staff
  ((age = age), (SUBSTR(code,1,2) CONCAT 'x, y' = X'41'));
CREATE AD g.u.NAME DESCRIPTION //First half, //
   -- a remark in the middle
   //and second// DEFCID shop START staff ADTBLS N BEGINDISP Q ADCHGS P GRPCOL state GRPROWS * GRPVALS 3
  TABLE (staff REF N ACCESS U EXTFREQ 0 EXTRLIMIT 50 PREDOP O ARCOPI O SQL //a = ';' AND b = :v/
   /ery// CORRELNAME s
    ARC_ACTION ((BEFORE_EXT_ROW OWNER //CALL x()//) (AFTER_DEL_ROW NOT_SHARED))
    COLUMN (hired DISP N HEADING L C SORT 1 D PRED //IS NOT NULL// ARCIXCOL D ARCFMT 'YY/MM/DD' ARCPIVOT 55 ARCYRS 2) LEGTTYPE D)
  TABLE (rates REF Y)
  REL (rated STATUS UNSEL Q1 N Q2 Y CHILDLIMIT NOCHILDREN TYPE PST DUPRELS N CHI_ACCESS K CHI_KEYLIMIT 1000 PAR shop.staff CHI shop.rates)
  SUBVAR (:very VALUELEN 101 VALUE //'a'// PROMPT //Which?//);
`;

test('CREATE statements are read in any order of keywords, with their variant spellings, comments and continued text', () => {
  expect(definitions('import', fileWith(STATEMENTS), '--owner', 'file').stdout).toContain(
    'Imported 1 primary key, 1 relationship, 1 access definition',
  );
  expect(everything()).toMatchObject([
    { table: 'shop.rates', columns: ['age', 'rate per'], owner: 'dba', modified: '2020-01-02 03:04:05' },
    {
      name: 'rated',
      security: 'readonly',
      match: [
        { parent: 'age', child: 'age' },
        { parent: "SUBSTR(code, 1, 2) CONCAT 'x, y'", child: "X'41'" },
      ],
    },
    {
      description: 'First half, and second',
      ...{
        mayAddTables: false,
        beginWith: 'sql',
        keepChanges: true,
        group: { column: 'state', rows: 0, values: 3 },
      },
      tables: [
        {
          ...{
            access: 'update',
            rowLimit: 50,
            combine: 'or',
            combineDates: 'or',
            where: "a = ';' AND b = :very",
            correlation: 's',
            legacy: { type: 'D' },
          },
          actions: [{ event: 'BEFORE_EXT_ROW', sql: 'CALL x()' }, { sharing: 'NOT_SHARED' }],
          columns: [
            {
              hidden: true,
              alignment: 'center',
              sort: 1,
              descending: true,
              index: 'dense',
              before: { format: 'YY/MM/DD', pivot: 55, years: 2 },
            },
          ],
        },
        { reference: true },
      ],
      relationships: [
        {
          status: 'unselect',
          q1: false,
          q2: true,
          childLimit: 0,
          origin: 'directory',
          childAccess: 'key',
          childKeys: 1000,
        },
      ],
      variables: [{ name: 'very', default: "'a'", prompt: 'Which?' }],
    },
  ]);
});

test.each(['out.yaml', 'out.txt'])(
  'what is exported to %s, and appended to it, comes back the same',
  (name) => {
    definitions('import', fileWith(STATEMENTS));
    runKinset(['sample']);
    for (const kind of ['reconciliation', 'analysis', 'step', 'record-tool', 'report'])
      for (const each of storedDefinitions(kind)) deleteDefinition(kind, each.name);
    const [before, path] = [everything(), scratchPath(name)];
    expect(definitions('export', 'SAMPLE.%', '--subordinates', '--delete', '-o', path).stderr).toContain(
      'Deleted 1 legacy table, 1 relationship, 3 access definitions',
    );
    expect(definitions('export', '-o', path).stderr).toContain('exists');
    definitions('export', '-o', path, '--append', '--delete');
    expect(everything()).toEqual([]);
    const { entries, status } = kinsetJson('definitions', 'import', path, '--owner', 'file');
    expect([status, entries.filter(({ result }) => result === 'skipped').map((entry) => entry.name)]).toEqual(
      [1, ['main.SHIP_TO', 'main.ORDERS.RSO', 'main.SHIP_TO.RCST']],
    );
    expect(everything()).toEqual(before);
  },
);

test('any text and any name survive the CREATE form', () => {
  const text = fc.string({
    unit: fc.constantFrom('/', '/', '\n', ' ', '-', ';', "'", 'a', 'CREATE', ')'),
    maxLength: 12,
  });
  const name = fc.string({
    unit: fc.constantFrom('a', 'B', ' ', '"', '.', '(', '-', '=', 'é', '['),
    minLength: 1,
  });
  const property = fc.property(text, name, (where, table) => {
    const definition = definitionSchema.parse({
      kind: 'access',
      name: 'X',
      tables: [{ name: table, where }],
    });
    expect(readLanguage(statementText(definition))).toEqual([{ line: 1, definition }]);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  ['CREATE PK a COLS (x);\nCREATE PK b\n  COLS x;', 'line 3: Expected (, not x'],
  [
    'CREATE PK a COLS (x);\n\nCREATE AD b TABLE (t SQL //open\n);\n',
    'line 3: The text that starts with // is never closed',
  ],
  [
    'CREATE PK a COLS (x);\nCREATE PK b COLS (x)\nCREATE PK c COLS (x);',
    'line 2: The statement that starts here has no ;',
  ],
  ['CREATE PK a COLS (x);\nDROP TABLE b;', 'line 2: DROP is not a statement'],
  ['CREATE PK a COLS (x);\nCREATE AD b\n TABLE (t\n REF maybe);', 'line 4: Expected Y or N, not maybe'],
  [
    'definitions:\n  - { kind: key, table: a, columns: [x] }\n  - kind: access\n    name: b\n    tables:\n      - name: t\n        everyNth: 0\n',
    'line 7: Tables.0.everyNth: the least allowed is 1',
  ],
  [
    'definitions:\n  - { kind: key, table: a, columns: [x] }\n  - kind: keys\n',
    'line 3: Kind: this is not a known kind',
  ],
])('a malformed import names its line, and imports nothing unless told to go on: %j', (text, message) => {
  const path = fileWith(text);
  const { status, stderr } = definitions('import', path);
  expect([status, stderr, everything()]).toEqual([2, expect.stringContaining(message), []]);
  expect([definitions('import', path, '--continue').status, everything()[0].table]).toEqual([1, 'a']);
});

test("the keys in SQL's own DDL are imported, as generic if asked, unless the database has them", () => {
  const path =
    fileWith(`CREATE TABLE s.team (id INT CONSTRAINT pk PRIMARY KEY, size DECIMAL(3, 1) CHECK (size IN (1, 2)));
create table s.player (team_id INT REFERENCES s.team, "shirt" INT, PRIMARY KEY (team_id, "shirt" DESC));
ALTER TABLE ONLY s.player ADD CONSTRAINT plays_for FOREIGN KEY (shirt) REFERENCES s.team (size) ON DELETE CASCADE;`);
  definitions('import', path, '--generic-relationships', '--generic-keys', 's');
  expect(everything()).toMatchObject([
    { table: '*.player', columns: ['team_id', 'shirt'] },
    { table: '*.team', columns: ['id'] },
    { name: 'plays_for', parent: '*.team', match: [{ parent: 'size', child: 'shirt' }] },
    { name: 'team_id_fkey', child: '*.player', match: [{ parent: 'id', child: 'team_id' }] },
  ]);
  const clash = definitions(
    'import',
    fileWith('\nCREATE PK team COLS (name);'),
    '--source',
    newDatabase(TEAMS).path,
  );
  expect(clash.stderr).toContain('line 2: team has a primary key in the database');
});

test("the database's key goes before an explicit one, and that before a generic one; generic relationships keep to a schema", async () => {
  const tables = (schema) =>
    `CREATE SCHEMA ${schema}; CREATE TABLE ${schema}.p (a int, b int, c int); CREATE TABLE ${schema}.c (a int, b int);`;
  const source = await sourceOf(
    await databaseOn(
      'PostgreSQL',
      `${['x', 'y', 'z'].map(tables).join('')} ALTER TABLE x.p ADD PRIMARY KEY (a)`,
    ),
  );
  for (const [table, column] of [
    ['*.p', 'c'],
    ['x.p', 'b'],
    ['y.p', 'b'],
  ])
    define({ kind: 'key', table, columns: [column] });
  relate('r', '*.p', '*.c', 'a = a');
  relate('r', 'y.p', 'y.c', 'b = b');
  const related = async () =>
    (await relatedCatalog(source)).relationships
      .map(({ parent, child, childColumns }) => `${parent.schema}${child.schema}${childColumns[0].name}`)
      .sort();
  const catalog = await relatedCatalog(source);
  expect(['x.p', 'y.p', 'z.p'].map((name) => catalog.keyOf(catalog.table(name))[0].name)).toEqual([
    'a',
    'b',
    'c',
  ]);
  expect(await related()).toEqual(['xxa', 'yyb', 'zza']);
  new Profile().setOptions({ ignoreGeneric: 'always' });
  expect(await related()).toEqual(['yyb']);
  new Profile().setOptions({ ignoreGeneric: 'never' });
  expect(await related()).toHaveLength(9);
});

test.each([
  ["'a'='a'", 'compares two constants'],
  ["name='a'", 'At least one pair must have a column on both sides'],
  ['NULL=shirt', 'NULL matches nothing'],
  ["name || ''=shirt", 'An empty string cannot be concatenated'],
  ['name=fee', 'name (VARCHAR(20)) cannot be matched with fee (DECIMAL(7,2))'],
  ['SUBSTR(id, 1)=shirt', 'SUBSTR takes text or bytes'],
  ['SUBSTR(name, 20, 2)=shirt', 'reaches past the 20 characters'],
  ['nmae=shirt', 'Did you mean name?'],
])('the pair %s is refused', (pair, message) => {
  expect(definitions('relate', newDatabase(TEAMS).path, 'team', 'player', pair).stderr).toContain(message);
});

test("another user's definitions are protected by their security, and a change in between is noticed", () => {
  const others = (name, security) =>
    saveDefinition(
      definitionSchema.parse({ kind: 'access', name, security, owner: 'other', tables: [{ name: 't' }] }),
      { asItIs: true },
    );
  for (const security of ['public', 'readonly', 'private']) others(security, security);
  expect(() => definitionNamed('access', 'private')).toThrow('private to other');
  expect(() => deleteDefinition('access', 'readonly')).toThrow('only other may change it');
  expect(definitions('copy', 'readonly', 'mine').status).toBe(0);
  expect(definitions('set', 'mine', '--description', 'Now mine').status).toBe(0);
  const { definition, revision } = definitionNamed('access', 'public');
  expect(saveDefinition(definition, { replaces: revision }).definition.owner).toBe('other');
  expect(() => saveDefinition(definition, { replaces: revision })).toThrow('saved by someone else');
});

test('several users can fill one new directory at the same moment', async () => {
  const [db, shared] = [newDatabase(TEAMS), scratchPath('team.sqlite')];
  const asUser = (number, ...args) =>
    promisify(execFile)(process.execPath, [KINSET, ...args, '--directory', shared], {
      env: { ...process.env, KINSET_HOME: scratchPath(`user${number}`) },
    });
  await Promise.all(
    [1, 2, 3, 4, 5, 6].map((number) =>
      asUser(
        number,
        'definitions',
        'create',
        db.path,
        `AD${number}`,
        '--start',
        'team',
        '--where',
        `id = ${number}`,
      ),
    ),
  );
  expect(kinsetJson('definitions', 'list', '--directory', shared).definitions).toHaveLength(6);
  expect([
    kinsetJson('extract', db.path, '--definition', 'ad1', '--dry-run', '--directory', shared).rows,
    everything(),
  ]).toEqual([3, []]);
});

test('a directory of a newer format is refused, and so is a database that is none', () => {
  access(['t']);
  connect(scratchPath('directory.sqlite')).run('PRAGMA user_version = 99');
  expect(definitions('list').stderr).toContain('is in format 99');
  const db = newDatabase(TEAMS);
  const before = readFileSync(db.path);
  expect(definitions('import', fileWith(STATEMENTS), '--directory', db.path).stderr).toContain(
    'not a kinset directory',
  );
  expect(readFileSync(db.path).equals(before)).toBe(true);
});

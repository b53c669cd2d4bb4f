import { expect, test } from 'vitest';
import { hostValue, hostVariables } from '../../../src/engines/sql/host-variables';
import { splitScript } from '../../../src/engines/sql/splitter';
import { mysqlDialect } from '../../../src/sources/mysql/dialect';
import { postgresDialect } from '../../../src/sources/postgres/dialect';
import { SQLITE_LEXICON } from '../../../src/sources/sql/tokens';

const LEXICONS = {
  SQLite: SQLITE_LEXICON,
  PostgreSQL: postgresDialect.lexicon,
  MariaDB: mysqlDialect.lexicon,
};

test.each([
  ['SQLite', `SELECT ';', "a;", [b;], 'it''s;' -- not; here\n FROM t /* nor; here */ WHERE 1`],
  ['SQLite', "SELECT '\\'"],
  [
    'SQLite',
    'CREATE TRIGGER t AFTER UPDATE ON a BEGIN SELECT CASE WHEN new.end THEN 1 END; DELETE FROM b; END',
  ],
  ['PostgreSQL', 'CREATE FUNCTION f() RETURNS int AS $body$ BEGIN RETURN $$;$$; END $body$ LANGUAGE plpgsql'],
  ['PostgreSQL', "SELECT E'\\';', '\\', $$;$$, a$b /* one /* two; */ ; */ FROM t"],
  ['PostgreSQL', 'CREATE FUNCTION f() RETURNS int BEGIN ATOMIC SELECT 1; SELECT 2; END'],
  ['PostgreSQL', 'CREATE RULE r AS ON INSERT TO t DO (SELECT 1; SELECT 2)'],
  ['MariaDB', 'SELECT \'\\\';\', "\\";", `;`, 1--1 # not; here\n FROM t'],
  [
    'MariaDB',
    'CREATE PROCEDURE p() BEGIN IF 1 THEN SELECT 1; END IF; CASE 1 WHEN 1 THEN SELECT 2; END CASE; x: LOOP LEAVE x; END LOOP; END',
  ],
  ['MariaDB', 'BEGIN'],
])('%s keeps this whole: %s', (engine, statement) => {
  expect(
    splitScript(`SELECT 0;;\n${statement};\nSELECT 9`, LEXICONS[engine]).map(({ text }) => text),
  ).toEqual(['SELECT 0', statement, 'SELECT 9']);
});

test('DELIMITER and .OPTION lines, and line numbers', () => {
  const script = 'DELIMITER $$\nSELECT 1; SELECT 2$$\nDELIMITER ;\n.OPTION SQLERRORS\n-- note\nSELECT 3';
  expect(
    splitScript(script, LEXICONS.MariaDB).map(({ text, line, options }) => [text, line, options]),
  ).toEqual([
    ['SELECT 1; SELECT 2', 2, {}],
    ['SELECT 3', 6, { errors: true }],
  ]);
  expect(() => splitScript('SELECT 1;\nSELECT $x$ open', LEXICONS.PostgreSQL)).toThrow(
    'Line 2: the quote that starts there is never closed',
  );
});

test('host variables are not casts, slices or text, and the second of a pair is an indicator', () => {
  const [statement] = splitScript(
    "SELECT a::int, b[i:j], ':no', :one::text, :two :flag, :three:flag, c=:one",
    LEXICONS.PostgreSQL,
  );
  const found = hostVariables(statement, LEXICONS.PostgreSQL);
  expect(found.map(({ name, hasIndicator }) => name + (hasIndicator ? '?' : ''))).toEqual([
    'one',
    'two?',
    'three?',
    'one',
  ]);
  expect(['7', '007', "'7'", 'a  ;', '?'].map((typed) => Object.values(hostValue(typed, found[0])))).toEqual([
    ['number', '7'],
    ['text', '007'],
    ['text', '7'],
    ['text', 'a  '],
    ['text', '?'],
  ]);
  expect(hostValue('?', found[1])).toEqual({ kind: 'null' });
});

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { findDefinition } from '../../../../src/directory/definitions';
import { compared } from '../../../support/comparisons';
import { newDatabase, scratchPath } from '../../../support/databases';
import { open } from '../../../support/in-memory';

const OLD = `CREATE TABLE Team (Id INTEGER PRIMARY KEY, Name TEXT); CREATE TABLE Game (Id INTEGER PRIMARY KEY, Home REFERENCES Team, Away REFERENCES Team, Score INTEGER);
  INSERT INTO Team VALUES (1, 'Otters'), (2, 'Herons'), (3, 'Moles'), (4, 'Voles'); INSERT INTO Game VALUES (1, 1, 2, 5), (2, 2, 1, 6);`;
const NEW = `PRAGMA foreign_keys = OFF; CREATE TABLE club (id INTEGER PRIMARY KEY, title TEXT); CREATE TABLE game (id INTEGER PRIMARY KEY, home, away, score INTEGER);
  INSERT INTO club VALUES (1, 'Otters'), (2, 'Herons'), (3, 'Badgers'), (5, 'Stoats'); INSERT INTO game VALUES (1, 1, 2, 9), (2, 2, 1, 6), (3, 8, 1, 0);`;

test('two sets are mapped, related by choice, saved, run and printed', async () => {
  const app = await open(newDatabase(OLD), { commands: '8.2' });
  await app.type(`${newDatabase(NEW).path}`);
  await app.command('MAP');
  await app.command('END');
  await app.expectMessage('Source 2 has no table Team');
  await app.type('club');
  await app.command('');
  await app.lineCommand('S', { row: ' Team ' });
  await app.expectText('Only source 2 has: title');
  await app.overtype({ row: ' Name ', column: 'Source 2' }, 'titel');
  await app.command('END');
  await app.expectMessage('Did you mean title?');
  await app.type('title');
  await app.command('');
  expect(app.line(' Name ')).toContain('MAPPED');
  await app.command('END; END; SAVE GAMES');
  await app.press('Enter');
  await app.pick('Game_Home_fkey');
  await app.expectText('Different: 2 rows changed');
  expect(
    findDefinition('compare', 'GAMES')
      .definition.relationships.map(({ status }) => status)
      .sort(),
  ).toEqual(['select', 'unselect']);
  await app.command('BROWSE');
  expect(app.line(' Team / club ')).toMatch(/4\/4 +1\/1 +2 +1 +1 +N\/A/);
  await app.command('REPORT');
  await app.press('Enter');
  await app.command('FIND Badgers');
  await app.expectText(/D +2 +3 >Badgers/);
  await app.command('END');
  await app.field('Format', 'X');
  await app.field('File', scratchPath('$table.csv'));
  await app.press('Enter');
  expect(readFileSync(scratchPath('Team.csv'), 'utf8')).toContain('" D ","2 ",3,"Badgers"');
});

test('leaving a key column out asks for another key', async () => {
  const app = await open(newDatabase(OLD), { commands: '8.1' });
  await app.type('Team');
  await app.command('COLUMNS');
  await app.overtype({ row: ' Id ', column: 'Source 2' }, '');
  await app.command('END');
  await app.expectMessage('Id is in the match key, so it needs a partner');
  await app.fill({ row: ' Id ', column: 'Key' }, '');
  await app.fill({ row: ' Name ', column: 'Key' }, '1');
  await app.command('END; SHOW CMD');
  await app.expectText(/--key Team.Name[^]*--ignore Team.Id/);
});

describe('the browser', () => {
  async function browsing(table) {
    const { path } = await compared(newDatabase(OLD), newDatabase(NEW), {
      tables: [{ name: 'Team', destination: 'club' }],
      match: { pairs: { Name: 'title' } },
    });
    return open({ path }, { session: { mode: 'browse', table } });
  }
  const shown = (app) =>
    Array.from(app.screen.matchAll(/^ ___ {3}(\S*) +(12|1|2) +(\d+)/gm), (line) =>
      line.slice(1).join(' ').trim(),
    );

  test.each([
    ['Team', 'DIR', ['D 1 3', 'D 2 3']],
    ['Team', 'REL', ['R 12 1', 'R 12 2']],
    ['Team', 'S1', ['D 1 3', '1 4']],
    ['Team', 'S2*', ['R 12 1', 'R 12 2', 'D 2 3', '2 5']],
    ['Team', 'S2U', ['2 5']],
    ['Team', 'UNM oles', ['1 4']],
    ['Game', 'ORP', ['U 2 3']],
    ['Game', 'COM', ['12 2']],
  ])('in %s, ONLY %s leaves its lines', async (table, operands, lines) => {
    const app = await browsing(table);
    await app.command(`ONLY ${operands}`);
    expect(shown(app)).toEqual(lines);
  });

  test("excludes by flag, shows the other source's names, and takes no criteria", async () => {
    const app = await browsing('Team');
    await app.command('EXCLUDE ALL S12; FLIP');
    expect(shown(app)).toEqual(['D 1 3', 'D 2 3', '1 4', '2 5']);
    await app.expectText(/club \(T1\)[^]*Chg Src id title/);
    await app.command('FIND DUP');
    await app.expectMessage('DUP is not found in Team.');
    await app.command('WHERE Id = 1');
    await app.expectMessage('WHERE is not a command here');
    await app.command('INFO');
    await app.expectText(/Name +title +COMPARE +SAME +1/);
  });
});

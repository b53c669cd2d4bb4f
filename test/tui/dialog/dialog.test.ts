import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Profile } from '../../../src/tui/dialog/profile';
import { scratchPath } from '../../support/databases';
import { browse, edit, open } from '../../support/in-memory';
import { shop } from '../../support/shop';

describe('the command line', () => {
  test('jumps, chains and RETURN', async () => {
    const app = await edit(shop(), 'CUSTOMERS', { commands: 'BROWSE ITEMS; =0.2' });
    expect(app.lines[0]).toContain('Editor options');
    await app.command('=1; BROWSE ORD%; ORDERS; DOWN 2');
    expect(app.window('T1')).toMatch(/^ORDERS.* 3 of 19/);
    await app.press('F4');
    expect(app.lines[0]).toContain('Main menu');
    await app.command('=X');
    expect(app.hasEnded).toBe(true);
  });

  test('a bad command stops those after it, and comes back with the nearest match', async () => {
    const app = await browse(shop(), 'ORDERS');
    await app.command('DOWN 2; DWON 3; DOWN 4');
    await app.expectMessage('DWON is not a command here. Did you mean DOWN?');
    expect(app.lines[1]).toContain('===> DWON 3; DOWN 4');
    expect(app.window('T1')).toContain('3 of 19');
    await app.type('top\r');
    expect(app.window('T1')).toContain('1 of 19');
  });

  test('a jump stops at a panel that refuses to end', async () => {
    const app = await edit(shop(), 'ITEMS');
    await app.lineCommand('R', { row: 'AD005' });
    await app.command('=X');
    await app.expectMessage('flagged E');
    expect(app.hasEnded).toBe(false);
  });

  test('Tab completes commands and names, and RETRIEVE steps back', async () => {
    const app = await browse(shop(), 'CUSTOMERS');
    await app.type('jo\tor\t\rsort fr\t\rsh\t');
    expect(app.lines[1]).toContain('===> SHOW');
    await app.prepare('s\t');
    await app.expectMessage('SWITCH, START, SIDELABELS');
    await app.press('F12');
    expect(app.lines[1]).toContain('===> sort FREIGHT');
    await app.press('F12');
    expect(app.lines[1]).toContain('===> JOIN ORDERS');
  });

  test('fields overtype, insert, erase and scroll', async () => {
    const app = await browse(shop(), 'ITEMS');
    const typed = () => app.lines[1].slice(14, 62).trimEnd();
    await app.type('abcdef');
    await app.press('Left', 'Left', 'Backspace', 'Insert');
    await app.type('XY');
    await app.press('Insert', 'Delete');
    expect(typed()).toBe('abcXYf');
    await app.press('Left', 'CtrlK');
    await app.type(`${'.'.repeat(60)}end`);
    expect(typed()).toMatch(/^\.+end$/);
    await app.press('Home');
    expect(typed()).toMatch(/^abcX\.+$/);
  });
});

describe('help', () => {
  test('is on the message, the field, a command or the panel', async () => {
    const app = await open(shop(), { commands: '0.2' });
    await app.field('Column width', '99\r');
    await app.expectMessage('Column width: type a whole number, 2 to 70');
    await app.press('F1');
    expect(app.screen).toContain('A longer value is cut');
    await app.press('F1');
    expect(app.lines[0]).toContain('Help: Editor options');
    await app.press('F3');
    await app.field('NULL mark', '');
    await app.press('F1');
    expect(app.screen).toContain('Shows and enters NULL');
    await app.press('Escape');
    await app.command('HELP PFSHOW');
    expect(app.screen).toContain('PFSHOW [ON | OFF]');
  });

  test('/ lists the line commands and runs the one chosen', async () => {
    const app = await browse(shop(), 'ITEMS');
    await app.lineCommand('/', { row: 'CH006' });
    expect(app.screen).not.toContain('Deletes rows');
    await app.pick('X');
    expect(app.screen).toContain('1 line excluded');
  });
});

describe('lists', () => {
  test('FIND, LOCATE and SORT', async () => {
    const app = await browse(shop(), '');
    const names = () => app.screen.match(/(?<=___ )\w+/g);
    await app.command('SORT ROWS D');
    expect(names()).toEqual(['CUSTOMERS', 'ORDERS', 'DETAILS', 'ITEMS', 'SHIP_TO']);
    await app.command('LOCATE it');
    expect(app.cursor.y).toBe(app.lineOf('ITEMS'));
    await app.command('FIND hip');
    await app.press('Enter');
    expect(app.window('T1')).toContain('SHIP_TO');
    await app.press('F3');
    await app.lineCommand('EDS', { row: 'ORDERS' });
    expect(app.lines[0]).toContain('Selection criteria for ORDERS');
  });

  test('_ is a wildcard only with % or by option', async () => {
    const app = await open(shop(), { commands: 'BROWSE ITEM_' });
    await app.expectMessage('Did you mean ITEMS?');
    const other = await open(shop(), { options: { underscoreIsWild: true }, commands: 'BROWSE ITEM_' });
    expect(other.screen).toContain('___ ITEMS');
  });

  test('the text editor has line commands, and takes a paste of several lines', async () => {
    const app = await browse(shop(), 'ORDERS', { commands: 'SQL' });
    await app.type('\x1b[200~AND FREIGHT < 9\nFREIGHT > 7\nnonsense\x1b[201~');
    await app.mark('M', { row: 'FREIGHT > 7' });
    await app.mark('D', { row: 'nonsense' });
    await app.lineCommand('B', { row: 'AND FREIGHT' });
    await app.press('F3');
    expect(app.window('T1')).toContain('1 of 3');
  });
});

describe('two screens', () => {
  test('SPLIT divides at the cursor, and each screen keeps its own place', async () => {
    const app = await browse(shop(), 'CUSTOMERS');
    await app.moveTo(0, 12);
    await app.press('F2');
    await app.command('BROWSE ITEMS');
    expect([app.lineOf('CUSTOMERS (T1)'), app.lineOf('ITEMS (T1)')]).toEqual([2, 14]);
    await app.press('F9');
    await app.command('DOWN 1');
    expect([app.lines[2], app.lines[14]]).toEqual([
      expect.stringContaining('2 of 21'),
      expect.stringContaining('1 of 12'),
    ]);
    await app.press('F3');
    expect(app.lineOf('ITEMS (T1)')).toBe(2);
    await app.command('=X');
    expect(app.hasEnded).toBe(true);
  });
});

describe('the profile', () => {
  test('keeps keys, options and fields for the next run', async () => {
    const db = shop();
    const first = await open(db, { commands: 'KEYS' });
    await first.field('F6', 'HEX\r');
    await first.command('0.1');
    await first.field('Theme', 'light\r');
    await first.command('=1');
    await first.type('ITEMS\r');
    await first.command('=X');

    const second = await open(db, { commands: '1' });
    await second.press('Enter', 'F6');
    expect(second.screen).toContain('44333');
    expect(new Profile().options.theme).toBe('light');
    await second.command('PFSHOW');
    expect(second.screen).not.toContain('F1 Help');
  });

  test('refuses equal marks, and CANCEL saves nothing', async () => {
    const app = await open(shop(), { commands: 'OPTIONS EDITOR' });
    await app.field('NULL mark', ';\r');
    await app.expectMessage('must differ');
    await app.command('CANCEL');
    expect(new Profile().options.nullMark).toBe('?');
  });

  test('does not undo what another kinset saved meanwhile', () => {
    const [one, other] = [new Profile(), new Profile()];
    one.setOptions({ hex: true });
    other.setOptions({ caps: true });
    expect(new Profile().options).toMatchObject({ hex: true, caps: true });
  });

  test('of format 1 opens whole; a newer or faulty one is refused and left alone', () => {
    const path = scratchPath('profile.yaml');
    writeFileSync(
      path,
      'version: 1\noptions:\n  columnWidth: 30\nkeys:\n  F13: ZOOM\nremembered:\n  source: /data/a.sqlite\n',
    );
    const profile = new Profile();
    expect([
      profile.options.columnWidth,
      profile.keyCommand(13),
      profile.keyCommand(15),
      profile.recall('source'),
    ]).toEqual([30, 'ZOOM', 'END', '/data/a.sqlite']);
    writeFileSync(path, 'version: 2\nnews: true\n');
    expect(() => new Profile()).toThrow('is in format 2, and this kinset reads up to 1');
    profile.remember('source', 'other');
    expect(readFileSync(path, 'utf8')).toBe('version: 2\nnews: true\n');
    writeFileSync(path, 'version: 1\noptions:\n  columnWidth: 300\n');
    expect(() => new Profile()).toThrow('line 3: options.columnWidth: the most allowed is 70');
  });
});

import { readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { newDatabase, numbers, scratchPath } from '../../../support/databases';
import { browse, edit } from '../../../support/in-memory';
import { shop } from '../../../support/shop';

const counting = (rows) =>
  newDatabase(
    `CREATE TABLE t (id INTEGER PRIMARY KEY, name TEXT); ${numbers(rows)} INSERT INTO t SELECT n, 'row' || n FROM numbers`,
  );

describe('scrolling', () => {
  test('by every amount, with a message at the edges', async () => {
    const app = await browse(counting(5000), 't');
    const steps = [
      ['UP', 1],
      ['DOWN', 17],
      ['DOWN DATA', 33],
      ['DOWN HALF', 41],
      ['DOWN 1000', '1,041'],
      ['UP', '1,024'],
      ['DOWN MAX', '4,985'],
      ['UP 4', '4,981'],
      ['TOP', 1],
      ['BOTTOM', '4,985'],
    ];
    for (const [command, top] of steps) {
      await app.command(command);
      expect(app.window('T1'), command).toContain(`= ${top} of 5,000`);
    }
    expect(app.lines[21]).toContain('Bottom');
    await app.press('F8');
    await app.expectMessage('This is the bottom');
    await app.type('m');
    await app.press('F7', 'Tab');
    await app.type('c');
    await app.pointAt({ row: 'row5', column: 'name' });
    await app.press('F8');
    expect(app.lines[1]).toContain('Scroll ===> CSR');
    expect(app.window('T1')).toContain('5 of 5,000');
  });

  test('sideways by whole columns, with locked ones staying', async () => {
    const app = await browse(shop(), 'ORDERS');
    const headings = () => app.lines[3].trim().split(/ +/);
    expect(headings()).toEqual([
      'ORDER_ID',
      'CUST_ID',
      'ORDER_DATE',
      'FREIGHT',
      'ORDER_POSTED',
      'ORDER_SALESMAN',
    ]);
    await app.command('RIGHT FREIGHT');
    expect(headings()[0]).toBe('FREIGHT');
    await app.command('LEFT CUST_ID');
    expect(headings()[0]).toBe('ORDER_ID');
    await app.command('LOCK ORDER_DATE; RIGHT');
    expect(headings()).toEqual(['ORDER_DATE', 'ORDER_SHIP_DATE', 'ORDER_REMARKS']);
    expect(app.lines[4]).toMatch(/^ +\+{10} -/);
    expect(app.window('T1')).toContain('<< More =');
    await app.command('LOCK KEY');
    expect(headings().slice(0, 2)).toEqual(['ORDER_DATE', 'ORDER_ID']);
    await app.command('LOCK ORDER_POSTED; LOCK ORDER_SALESMAN');
    await app.expectMessage('no room');
    await app.command('UNLOCK ALL; LEFT MAX');
    expect(headings()[0]).toBe('ORDER_ID');
  });

  test('the fetch limit gives a message; COUNT and MAX ROWS go past it', async () => {
    const app = await browse(counting(300), 't', { options: { fetchLimit: 200 } });
    await app.expectMessage('more than the limit of 200 rows');
    expect(app.window('T1')).toContain('1 of 200');
    await app.command('COUNT');
    await app.expectMessage('t has 300 rows');
    await app.command('MAX ROWS 300');
    expect(app.window('T1')).toContain('1 of 300 ');
  });

  test('a site can cap the fetch limit', async () => {
    writeFileSync((process.env.KINSET_SITE = scratchPath('site.yaml')), 'fetchLimit: 50\n');
    const app = await browse(counting(300), 't', { commands: 'MAX ROWS 51' });
    await app.expectMessage('at most 50 rows');
  });
});

describe('forms of display', () => {
  test('HEX and ATTRIBUTES', async () => {
    const app = await browse(shop(), 'ITEMS', { commands: 'HEX ON; ATTR' });
    const y = app.lineOf('AD005');
    expect(app.lines.slice(y + 1, y + 3).map((line) => line.slice(7, 12))).toEqual(['44333', '14005']);
    expect(app.lines[4]).toMatch(/CH\(5\) +VCH\(72\):N/);
  });

  test('sidelabels wrap at 50, change row with DOWN and page columns with RIGHT', async () => {
    const app = await browse(shop(), 'SHIP_TO', { options: { sidelabelWidth: 254 }, commands: 'SID' });
    expect(app.screen).toContain('Row 1 of 2');
    expect(app.lines.slice(app.lineOf('INSTRUCTIONS'), 12).map((line) => line.split(':')[0].trim())).toEqual([
      'INSTRUCTIONS',
      '(51 - 100)',
      '(101 - 150)',
      '(151 - 200)',
      '(201 - 250)',
      '(251 - 254)',
    ]);
    await app.press('F8');
    expect(app.line('INSTRUCTIONS')).toContain('Leave at the dock');
    await app.command('RIGHT 2');
    expect(app.screen).toContain('Column 3 of 3');
  });

  test('COLUMNS hides, moves, labels and protects', async () => {
    const app = await edit(shop(), 'CUSTOMERS', { commands: 'COLUMNS' });
    await app.fill({ row: 'ADDRESS', column: 'Show' }, 'n');
    await app.fill({ row: 'CITY', column: 'Protect' }, 'y');
    await app.fill({ row: 'CUSTNAME', column: 'Label' }, 'Shop');
    await app.mark('M', { row: 'STATE' });
    await app.lineCommand('B', { row: 'CUST_ID' });
    await app.press('F3');
    expect(app.lines[3].trim().split(/ +/)).toEqual(['STATE', 'CUST_ID', 'Shop', 'CITY']);
    await app.fill({ row: '00284', column: 'CITY' }, 'x');
    await app.expectMessage('CITY is write-protected');
  });

  test('WHERE and SORT are one-line commands, and a bad one changes nothing', async () => {
    const app = await browse(shop(), 'ORDERS', {
      commands: "WHERE CUST_ID <> 'a;b' AND FREIGHT > 9; SORT CUST_ID D, FREIGHT D",
    });
    expect(app.lines.slice(6, 9).map((line) => line.slice(7, 15).trim())).toEqual(['1134', '220', '219']);
    await app.command('WHERE FREIGHT >');
    await app.expectMessage('syntax error');
    expect(app.window('T1')).toContain('Filtered = 1 of 9');
    await app.command('WHERE');
    expect(app.window('T1')).toContain('1 of 19');
  });

  test('the criteria panels point at what is wrong', async () => {
    const app = await browse(shop(), 'CUSTOMERS', { commands: 'SEL' });
    await app.fill({ row: 'CITY', column: 'Condition' }, 'IN (');
    await app.press('Enter');
    expect(app.cursor.y).toBe(app.lineOf('CITY'));
    await app.fill({ row: 'CITY', column: 'Condition' }, 'Tampa');
    await app.fill({ row: 'CUST_ID', column: 'Condition' }, '0710%');
    await app.field('Rows must meet', 'o\r');
    expect(app.window('T1')).toContain('1 of 3');
    await app.command('SORT');
    await app.fill({ row: 'CITY', column: 'Level' }, '2\r');
    await app.expectMessage('The levels must run 1, 2, 3');
  });
});

describe('finding and excluding', () => {
  test('a block folds into one marker, which S unfolds', async () => {
    const app = await browse(shop(), 'ORDERS');
    await app.lineCommand('XX', { row: ' 211 ' });
    await app.expectMessage('Type XX on the other end');
    await app.lineCommand('XX', { row: ' 214 ' });
    expect(app.screen).toContain('4 lines excluded');
    expect(app.window('T1')).toContain('1 of 16');
    await app.lineCommand('S4', { row: 'excluded' });
    expect(app.window('T1')).toContain('1 of 19');
  });

  test('a block can span pages, and F and L show its ends', async () => {
    const app = await browse(counting(5000), 't');
    await app.mark('XX', { row: 'row3' });
    await app.command('BOTTOM');
    await app.lineCommand('XX', { row: 'row4999' });
    await app.command('TOP');
    await app.lineCommand('F2', { row: '4,997 lines excluded' });
    await app.lineCommand('L', { row: '4,995 lines excluded' });
    expect(app.screen.match(/row\d+/g)).toEqual(['row1', 'row2', 'row3', 'row4', 'row4999', 'row5000']);
  });

  test('FIND goes on with RFIND, in both directions, far beyond the rows in memory', async () => {
    const app = await browse(counting(5000), 't');
    const under = () => app.lines[app.cursor.y].slice(app.cursor.x).trim();
    await app.command('F W499');
    expect([under(), app.window('T1')]).toEqual(['w499', expect.stringContaining('499 of 5,000')]);
    await app.press('F5');
    expect(under()).toBe('w4990');
    await app.press('F5');
    expect(under()).toBe('w4991');
    await app.command('FIND LAST row12');
    await app.press('F5');
    expect(under()).toBe('row1298');
    await app.command("FIND FIRST C'ROW'");
    await app.expectMessage('not found in t');
    await app.command('FIND FIRST NUMBER 77.0');
    expect(under()).toMatch(/^77 row77/);
  });

  test('ONLY, EXCLUDE and SHOW', async () => {
    const app = await browse(counting(5000), 't', { commands: 'ONLY row444' });
    await app.expectMessage('11 rows left in view');
    expect(app.screen).toContain('443 lines excluded');
    await app.command('X ALL 4445');
    expect(app.screen).toContain('1 line excluded');
    await app.command('EXCLUDE ALL');
    expect(app.screen).toContain('5,000 lines excluded');
    await app.command('SHOW');
    expect(app.window('T1')).toContain('1 of 5,000');
  });
});

describe('figures and files', () => {
  test('STATS gives a histogram for numbers and the commonest values for text', async () => {
    const app = await browse(shop(), 'ORDERS', { commands: 'STATS FREIGHT' });
    expect(app.screen).toMatch(/Rows 19 +NULL 0 \(0\.0%\) +Distinct 19\n Minimum 1\.25\n Maximum 16\.25/);
    expect(app.screen).toMatch(/█[^]*2 +5 to under 10 +8 +42\.1%/);
    await app.command('END; STATS CUST_ID');
    expect(app.screen).toMatch(/1 +00284 +16 .*\n 2 +07118 +3 /);
  });

  test('EXPORT writes the window as CSV or JSON Lines, and replaces only on request', async () => {
    const app = await browse(shop(), 'CUSTOMERS', { commands: 'DOWN 4; JOIN SHIP_TO' });
    await app.command(`EXPORT ${scratchPath('a.csv')}; EXPORT ${scratchPath('a.jsonl')}`);
    expect(readFileSync(scratchPath('a.csv'), 'utf8')).toBe(
      'SHIP_ID,CUST_ID,INSTRUCTIONS\r\n1,07118,Ring twice\r\n',
    );
    expect(JSON.parse(readFileSync(scratchPath('a.jsonl'), 'utf8'))).toEqual({
      SHIP_ID: 1,
      CUST_ID: '07118',
      INSTRUCTIONS: 'Ring twice',
    });
    await app.command(`EXPORT ${scratchPath('a.csv')} FROM T1`);
    await app.expectMessage('exists');
    await app.command(`EXPORT ${scratchPath('a.csv')} FROM T1 REPLACE`);
    await app.expectMessage('21 rows exported');
  });

  test('REPORT prints the current rows above and all related rows below', async () => {
    const app = await browse(shop(), 'CUSTOMERS', {
      commands: 'JOIN ORDERS; JOIN DETAILS; X ALL IN ORDERS; REPORT',
    });
    await app.field('File', scratchPath('report.txt'));
    await app.field('Table', 'ORDERS');
    await app.field('With', 'a');
    await app.field('Lines a page', '20\r');
    await app.expectMessage('29 rows on 3 pages');
    const report = readFileSync(scratchPath('report.txt'), 'utf8');
    expect(report).toMatch(
      /Reel Deals[^]*\n {2}ORDERS \(T2\)[^]* 211 00284[^]*\n {4}DETAILS \(T3\)[^]*DR038[^]* 220 00284/,
    );
    expect(report).not.toContain('07118');
    expect(report.split('\f').every((page) => page.trimEnd().split('\n').length <= 20)).toBe(true);
    expect(app.screen).not.toContain('excluded');
  });

  test('OUTPUT adds the SELECT to a file, or replaces the file', async () => {
    const path = scratchPath('out.sql');
    const app = await browse(shop(), 'ITEMS', { commands: `SHOW SQL; OUTPUT ${path}; OUTPUT ${path}` });
    const statement = 'SELECT ITEM_ID, DESCRIPTION\nFROM ITEMS\nORDER BY ITEM_ID;\n';
    expect(readFileSync(path, 'utf8')).toBe(statement + statement);
    await app.command(`OUTPUT ${path} REPLACE`);
    expect(readFileSync(path, 'utf8')).toBe(statement);
  });

  test('LIST CONSTRAINTS shows a sole constraint at once, and else a list', async () => {
    const app = await browse(shop(), 'ITEMS', { commands: 'LIST CONSTRAINTS' });
    expect(app.screen).toContain('PRIMARY KEY');
    await app.press('Escape');
    await app.command('BROWSE ORDERS; LIST CONSTRAINTS');
    await app.pick('FREIGHT_PAID');
    expect(app.screen).toContain('Constraint FREIGHT_PAID');
  });
});

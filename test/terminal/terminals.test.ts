import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { newDatabase, scratchPath } from '../support/databases';
import { InTerminal, KINSET, openKinset, startKinset } from '../support/in-terminal';
import { shop } from '../support/shop';

describe('terminal types', () => {
  const names = [
    'xterm-256color',
    'screen-256color',
    'tmux-256color',
    'putty',
    'linux',
    'vt100',
    'no-such-terminal',
  ];
  test.each(names)('%s starts cleanly, with nothing on standard error', async (TERM) => {
    const errors = scratchPath('errors');
    const script = `"$@" 2>"${errors}"; echo "status $? and $(wc -c <"${errors}") bytes"`;
    const app = new InTerminal(
      'sh',
      ['-c', script, 'sh', process.execPath, KINSET, 'browse', shop().path, 'CUSTOMERS'],
      { env: { TERM } },
    );
    await app.expectText('Reel Deals');
    expect(app.lines[0]).toContain('kinset ─ Browse');
    app.send('\x1bOR');
    await app.exited;
    expect(app.screen.trim()).toBe('status 0 and 0 bytes');
  });

  test('line drawing is ASCII outside a UTF-8 locale, and NO_COLOR sends no colour', async () => {
    const app = await openKinset(['edit', shop().path, 'CUSTOMERS'], { env: { LC_ALL: 'C', NO_COLOR: '1' } });
    await app.command('DIAGRAM');
    expect(app.screen).toContain('| CUSTOMERS (T1) |');
    expect(app.output).toMatch(/^\p{ASCII}*$/u);
    expect(app.output).not.toMatch(/\[(\d+;)*[34]\d(;\d+)*m/);
  });

  test('Shift-F3 is F15, which repeats F3', async () => {
    for (const sequence of ['\x1b[1;2R', '\x1b[25~']) {
      const app = await openKinset(['browse', shop().path, 'CUSTOMERS']);
      app.send(sequence);
      expect((await app.exited).exitCode).toBe(0);
    }
  });
});

describe('what is drawn', () => {
  test('wide characters and combining marks keep columns and cursor aligned', async () => {
    const db = newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, word TEXT, mark TEXT);
      INSERT INTO t VALUES (1, 'plain text', '|'), (2, '日本語', '|'), (3, 'e\u0301te\u0301', '|'), (4, 'a😀b', '|'),
        (5, 'x${'語'.repeat(20)}', '|')`);
    const app = await openKinset(['edit', db.path, 't']);
    const barColumns = () =>
      [1, 2, 3, 4, 5].map((id) => {
        const line = app.terminal.buffer.active.getLine(5 + id);
        return Array.from({ length: 80 }, (_, x) => line.getCell(x).getChars()).indexOf('|');
      });
    const column = app.line('mark').indexOf('mark');
    expect(barColumns()).toEqual(Array(5).fill(column));

    await app.pointAt({ row: '日本語', column: 'word' });
    const { x } = app.cursor;
    await app.press('Right');
    expect(app.cursor.x).toBe(x + 2);
    await app.type('x\r');
    expect(db.value('SELECT word FROM t WHERE id = 2')).toBe('日x語');
    expect(barColumns()).toEqual(Array(5).fill(column));
  });

  test('escape sequences, newlines and tags in data are shown, never obeyed', async () => {
    const db = newDatabase(`CREATE TABLE t (id INTEGER PRIMARY KEY, "a\x1b[2J" TEXT, other TEXT);
      INSERT INTO t VALUES (1, '\x1b]0;hi\x07' || char(10) || '{bold}', 'old')`);
    db.run(`VACUUM INTO '${scratchPath('x\x1b[31m.sqlite')}'`);
    const app = await openKinset(['edit', scratchPath('x\x1b[31m.sqlite'), 't']);
    expect(app.lines[0]).toContain('x␛[31m.sqlite');
    expect(app.screen).toContain('a␛[2J');
    expect(app.screen).toContain('␛]0;hi·↵{bold}');
    expect(app.output).not.toContain('\x1b]0;hi');
  });

  test('a resize is followed, and a window that is too small says so and loses nothing', async () => {
    const app = await openKinset(['edit', shop().path, 'CUSTOMERS']);
    await app.fill({ row: '00284', column: 'CITY' }, 'Miami');
    await app.resize(60, 20);
    await app.expectText('This window is 60x20');
    await app.resize(120, 40);
    await app.expectText('Bottom');
    expect(app.lines[39]).toContain('F1 Help');
    expect(app.line('00284')).toContain('Miami');
  });

  test('a paste never submits', async () => {
    const db = shop();
    const app = await openKinset(['edit', db.path, 'CUSTOMERS']);
    await app.type('\x1b[200~DELETE ALL Shop\r\nEND\r\x1b[201~');
    expect(app.lines[1]).toContain('DELETE ALL Shop END');
    expect(db.value('SELECT count(*) FROM CUSTOMERS')).toBe(21);
  });

  test('the WHERE clause can be written in $EDITOR', async () => {
    writeFileSync(scratchPath('editor'), `#!/bin/sh\necho "STATE = 'FL'" > "$1"\n`, { mode: 0o700 });
    const app = await openKinset(['browse', shop().path, 'CUSTOMERS'], {
      env: { VISUAL: '', EDITOR: scratchPath('editor') },
    });
    await app.command('SQL');
    await app.prepare('EXTERNAL');
    app.send('\r');
    await app.expectText("STATE = 'FL'");
    await app.press('F3');
    expect(app.window('T1')).toContain('1 of 1');
  });

  test('the first run makes the sample, and the next opens the last source', async () => {
    const first = startKinset([]);
    await first.expectText('This is a sample database');
    await first.command('BROWSE CUSTOMERS');
    await first.expectText('1 of 200');
    const db = shop();
    await first.command('=D');
    await first.field('Database', db.path);
    await first.press('Enter', 'F3');
    await first.exited;
    const second = await openKinset([]);
    expect(second.lines[0]).toContain(db.path.split('/').at(-1));
  });
});

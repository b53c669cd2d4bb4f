import { readdirSync } from 'node:fs';
import { expect, inject, test } from 'vitest';
import { abbreviates } from '../../../src/core/abbreviation';
import { storedDefinitions } from '../../../src/directory/definitions';
import { allJobs } from '../../../src/engines/jobs/jobs';
import { panelDefinition } from '../../../src/tui/dialog/panel-definition';
import { loadTheme, THEMES } from '../../../src/tui/dialog/theme';
import { tutorialSteps } from '../../../src/tui/screens/tutorial/tutorial';
import { archived } from '../../support/archives';
import { tourOfControls, tourOfReconciling } from '../../support/control-tours';
import { newDatabase, scratchPath } from '../../support/databases';
import { TEAMS } from '../../support/engines';
import { edit, open } from '../../support/in-memory';
import { KEYS } from '../../support/operator';
import { dataWith, layoutWith } from '../../support/records';
import { PASSWORD } from '../../support/server-processes';
import { shop } from '../../support/shop';
import { access, define } from '../../support/subsets';
import { tourOfUtilities } from '../../support/utility-tour';

const panelIds = readdirSync('panels', { recursive: true })
  .filter((path) => path.endsWith('.yaml') && !path.startsWith('commands/') && path !== 'tutorial/steps.yaml')
  .map((path) => path.replace('.yaml', ''))
  .sort();

test.each(panelIds)(
  '%s has help for itself and all its parts, and no abbreviation that two commands share',
  (id) => {
    const panel = panelDefinition(id);
    for (const part of [panel, ...panel.fields, ...panel.columns, ...panel.commands, ...panel.lineCommands]) {
      expect(part.help, part.name).toMatch(/\w+ \w+/);
    }
    const names = panel.commands.flatMap(({ name, aliases }) => [name, ...aliases]);
    for (const name of names) {
      const shortest = /^[A-Z\d]+/.exec(name)[0];
      expect(names.filter((other) => abbreviates(shortest, other))).toEqual([name]);
    }
  },
);

test('every theme has every style', () => {
  expect(new Set(THEMES.map((name) => Object.keys(loadTheme(name)).sort().join())).size).toBe(1);
});

async function tourOfComparing(app, visit) {
  const { path } = newDatabase(
    'CREATE TABLE team (id INTEGER PRIMARY KEY); CREATE TABLE game (home REFERENCES team, away REFERENCES team)',
  );
  await app.command('=8.3; END; B; END; 1');
  await visit('MOPT');
  await app.command(`=CONNECT ${path}; 8.2; MAP`);
  await visit('MKEY game');
  await app.command('END');
  await app.press('Enter');
  await app.pick('game_home_fkey');
  await app.expectText('Equal: ');
  await app.command('BROWSE; team; INFO; END; END; REPORT');
  await visit('CSV');
  await app.press('Enter');
}

async function tourOfArchiving(app) {
  const db = newDatabase(TEAMS);
  const { path } = await archived(db, 'team', 'id = 1');
  await app.command(`=CONNECT ${db.path}; 9.1; END; 2; END; V`);
  await app.type(`${path}\r`);
  await app.expectText(/team +1 +whole/);
  await app.command('=9.3');
  await app.type(`${path}\r`);
  await app.expectText('3 rows will be deleted');
  await app.type('yes\r');
  await app.expectText('Type the word DELETE');
  await app.press('F3');
  expect(db.rows('SELECT count(*) FROM team')).toEqual([[3]]);
  await app.press('Enter');
  await app.type('delete\r');
  await app.expectText('Deleted 3 rows');
  await tourOfArchiveTools(app, path);
  await app.command('=9.4; SEARCH');
  await app.type('player\tshirt = 72\r');
  await app.expectText('FND 1');
  await app.lineCommand('I', { row: 'FND' });
  await app.expectText('3 rows marked for deletion');
  await app.press('F3');
  await app.lineCommand('R', { row: 'FND' });
  await app.press('Enter');
  await app.expectText('2 inserted');
  await app.command('END; END');
  await app.lineCommand('D', { row: 'FND' });
  await app.press('Enter');
  await app.command(`IMPORT ${path}`);
  await app.expectText('which has 3 rows');
}

async function tourOfArchiveTools(app, path) {
  await app.command('=9.3; TABLES; END; =9.1; OBJECTS; END; SETTINGS; END');
  await app.field('Start table', 'team');
  await app.command('FLAGS; END; DEFINE; ACTIONS');
  await app.lineCommand('S', { row: 'After each row is deleted' });
  await app.type('DELETE FROM player WHERE team_id =');
  await app.command('LIST COLUMNS');
  await app.pick('id');
  await app.command('END');
  await app.lineCommand('S', { row: 'Before each row is restored' });
  await app.command('SHARESQL');
  await app.pick('After each row is deleted');
  await app.expectText(/restored +Y +Y +DELETE FROM player/);
  await app.command('END; END');
  await app.field('File', `${scratchPath('acting.ka')}\r`);
  await app.expectText('Archived 3 rows');
  await app.command('=9.2; LIMITS; END; CRITERIA; END; COUNT');
  await app.expectText('team, before each row is restored: DELETE');
  await app.press('F3');
  await app.command('=9.4');
  await app.lineCommand('D', { row: 'acting.ka' });
  await app.press('Enter');
  await app.expectText(/acting.ka .* DEL/);
  await app.command('FILTER; END; =9.7; =9.8; =9.O; =9.5');
  await app.field('Edit indexes', 'Y');
  await app.field('Archive', `${path}\r`);
  await app.lineCommand('Y', { row: 'player' });
  await app.overtype({ row: 'shirt', column: 'Index' }, 'D');
  await app.command('END; =9.4');
  await app.lineCommand('AT', { row: '.ka' });
  await app.command('=9.B');
  await app.field('Mode', 'R\r');
  await app.expectText(/player +2 +2/);
  await app.command('=9.C; NEW TEAMS; ADD');
  await app.press('Enter');
  await app.command('BROWSE; =9.L; FILTER');
  await app.type('upda\r');
  await app.expectText(/UPDA .* panel .* done/);
}

async function tourOfSubsets(app, visit) {
  const onLine = async (row, ...commands) => {
    for (const command of commands) {
      await app.lineCommand(command, { row });
      await app.command('CANCEL');
    }
  };
  access(['ORDERS', 'CUSTOMERS'], { variables: [{ name: 'x', default: '1' }] });
  await app.command('=3');
  await app.press('Enter', 'Escape');
  await app.command('=5');
  await app.press('Enter');
  await onLine('TEST', 'C', 'AT');
  await app.command('TEST');
  await visit('LIST TABLES', 'VARIABLES', 'GROUP', 'PARAMETERS', 'INDENT', 'SHOW STEPS', 'SHOW INDEXES');
  await app.command('ARCHIVE');
  await onLine('ORDER_DATE ', 'DC');
  await app.command('END; RELATIONSHIPS');
  await onLine('RCO', 'ACM');
  await app.command('END; POINT');
  await app.lineCommand('SR', { row: ' 205 ' });
  await app.press('F3', 'Escape');
  await app.command('CANCEL; EXTRACT');
  await app.type(scratchPath('cut.kx'));
  for (const command of ['COUNT', 'SHOW CMD']) {
    await app.command(command);
    await app.press('Enter', 'F3');
  }
  await app.press('Enter', 'Enter');
  await app.command('=7.B');
  await app.command('=7.3');
  await app.type(`${scratchPath('copy.sqlite')}\r`);
  await visit('CREATE ALL');
  await app.command('=7.2');
  await visit('TABLES');
  await app.press('Enter', 'F3', 'Enter');
  await visit('RETRY');
  await app.command('=J; =7.R; =6.1');
  await visit('NEW');
  await app.command('NEW MEMO');
  await visit('LIST UNIQUE INDEX');
  await app.lineCommand('S', { row: '___ ITEM_ID' });
  await visit('GENERIC');
  await app.command('=6.2; NEW');
  await app.type('ITEMS\tMEMO\r');
  await visit('LIST COLUMNS');
  await app.command('CANCEL; =6.I; =6.E');
  await app.type(`${scratchPath('all.yaml')}\r`);
  await app.command('=CHECK; =DISCOVER; =BROWSE ITEMS; CREATE AD');
  await visit('JOIN MEMO', 'END');
  await app.command('CANCEL');
}

async function tourOfMaps(app, visit) {
  await app.command('=6.3');
  await app.type('ONE\rITEMS\r');
  await visit('EXPAND 1', 'LIST');
  await app.lineCommand('AGE', { row: ' ITEM_ID ' });
  await app.field('Aging rule', '*\r');
  await app.press('Escape');
  await app.command('CANCEL; SAVE TWO; END; =6.4');
  await app.type('MAP\r\r');
  await visit('ACM', 'LIST MAPS ITEMS');
  await app.command('CANCEL; =6.S');
  await app.command('CANCEL; =7.4');
  await visit('CSV', 'FILES', 'RECORDS');
  await app.command('SETTINGS');
  await app.field('Review carried keys', 'A\r');
  const columns = [{ name: 'CUST_ID', from: 'MASK(CUST_ID)' }];
  define({ kind: 'table-map', name: 'KEYS', tables: [{ name: 'CUSTOMERS', columns }] });
  await app.field('File or folder', scratchPath('masked.sqlite'));
  await app.field('Table map', 'KEYS\r');
  await app.command('CANCEL; CANCEL');
}

async function tourOfRecords(app, visit) {
  await app.command('=7.5');
  await app.command('=6.6; NEW');
  await app.type('MF.ONE\r');
  await app.field('File', dataWith('a'));
  await app.field('Copybooks', `${layoutWith('01 ONE PIC X. 01 TWO PIC X.')}\r`);
  await app.pick('ONE');
  await visit('LAYOUT', 'CRITERIA');
  await app.lineCommand('Z', { row: ' ONE ' });
  await app.command('CANCEL; END; END');
  access(['MF.ONE']);
  await app.command('=5');
  await app.type('TEST\r');
  await visit('FILES');
  await app.command('CANCEL');
}

// The dialog manager refuses to show a panel that declares a command, line command or option without a handler.
test('every panel can be reached, and has a handler for all that it declares', async () => {
  const db = shop('CREATE TABLE NOTES (CUST_ID REFERENCES CUSTOMERS); CREATE TABLE MEMO (ITEM_ID, N UNIQUE)');
  const app = await open(db, { options: { promptForDefaults: true } });
  const visit = async (...commands) => {
    for (const command of commands) {
      await app.command(command);
      await app.command('CANCEL');
    }
  };
  await visit('1', 'D', 'HELP', 'HELP END', 'KEYS', 'BROWSE', '0');
  await visit('OPTIONS USER', 'OPTIONS EDITOR', 'OPTIONS SITE');
  await app.command('0.5');
  await visit('NEW');
  await app.command('=0.6');
  await tourOfSubsets(app, visit);
  await tourOfMaps(app, visit);
  await tourOfRecords(app, visit);
  await tourOfComparing(app, visit);
  await tourOfArchiving(app);
  await tourOfReconciling(app);
  await tourOfControls(app);
  await app.command('=CONNECT');
  await app.press('Escape');
  await app.command('ISQL SELECT :one');
  await visit('HISTORY');
  await app.command('RUN');
  await app.type('1\r');
  await app.command('END; END; END');
  await app.field('Always show the log', 'y');
  await visit('D');
  await app.command('B');
  await app.press('Enter', 'Escape');
  await app.command('S');
  await app.press('Enter', 'F3');
  await app.command('=ISQL WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n FROM up) SELECT n FROM up');
  app.send(`${KEYS.Home}RUN\r`);
  await app.expectMessage('Fetching rows');
  await app.press('CtrlC', 'Escape');
  await app.command(`=CONNECT ${inject('urls').PostgreSQL.replace(`:${PASSWORD}`, '')}/postgres`);
  await app.type(`${PASSWORD}\r`);
  await visit('SCHEMA');
  await app.command(`CONNECT ${newDatabase(TEAMS).path}`);
  await tourOfUtilities(app, `${inject('urls').PostgreSQL}/postgres`);
  await app.command('END; END');
  await app.command(`CONNECT ${db.path}; EDIT CUSTOMERS`);
  await visit(
    'SEL',
    'SQL',
    'SORT',
    'COLUMNS',
    'JOIN',
    'JOIN NOSUCH',
    'DIAGRAM',
    'INDENT',
    'EXPAND CITY',
    'STATS CITY',
  );
  await visit('COLUMNS; ZOOM CITY; CANCEL', 'EXPORT', 'REPORT', 'LIST CONSTRAINTS');
  await app.command('SHOW SQL');
  await visit('OUTPUT');
  await app.command('END; JOIN NOTES; JOIN SHIP_TO FROM T1; JOIN ORDERS FROM T1');
  await visit('SWITCH', 'LIST CONSTRAINTS');
  await app.lineCommand('/', { row: ' 205 ' });
  await app.press('Escape');
  await app.lineCommand('D', { row: ' 211 ' });
  await app.press('Escape');
  await app.lineCommand('I', { row: ' 205 ' });
  await app.type('7\r');
  await app.press('Escape');
  await app.command('ROLLBACK');
  db.run('UPDATE ORDERS SET FREIGHT = 0');
  await app.lineCommand('D', { row: ' 205 ' });
  await app.press('Escape');
  await app.command('AUTOCOMMIT OFF; CHANGE Tampa Miami IN CITY');
  await visit('RESTART');
  await app.command('AUTOCOMMIT ON');
  db.run('UPDATE ORDERS SET FREIGHT = 2');
  await app.overtype({ row: ' 206 ', column: 'FREIGHT' }, '9');
  db.run('UPDATE ORDERS SET FREIGHT = 1');
  await app.press('Enter');
  await app.command('QUIT');
  expect([...app.opened].sort()).toEqual(panelIds);
});

test('a panel with a command that nothing handles is refused', async () => {
  const { commands } = panelDefinition('editor/statistics');
  commands.push({ name: 'ORPHAN', aliases: [], help: 'It has no handler.' });
  await expect(edit(shop(), 'ITEMS', { commands: 'STATS ITEM_ID' })).rejects.toThrow(
    'ORPHAN of editor/statistics has no handler',
  );
  commands.pop();
});

test('the tutorial can be followed to its end, doing what each step says', async () => {
  const app = await open(shop(), { commands: 'T' });
  const detail = /^ ___ . +\d+ [A-Z]{2}\d{3} /;
  const actions = [
    () => app.press('F8'),
    () => app.command("WHERE STATE = 'MA'"),
    () => app.command('SORT YTD_SALES D'),
    () => app.command('DIAGRAM'),
    () => app.press('Tab', 'Tab', 'Enter'),
    () => app.command('DOWN T1'),
    () => app.command('JOIN DETAILS'),
    () => app.overtype({ row: detail, column: 'ITEM_QUANTITY' }, '99'),
    () => app.overtype({ row: detail, column: 'ITEM_QUANTITY' }, '0'),
    () => app.command('UNDO ALL'),
    () => app.lineCommand('D', { row: detail }),
    () => app.lineCommand('U', { row: detail }),
    () => app.command('UNJOIN T2; FIND cinema'),
    () => app.command('SIDELABELS'),
    () => app.command('SIDELABELS; EXPAND CREDITCARD_HISTORY'),
    () => app.press('F3').then(() => app.command('STATS YTD_SALES')),
    () => app.press('F3').then(() => app.command('EXPORT')),
    () => app.press('Escape').then(() => app.command('ISQL DELETE FROM DETAILS; RUN')),
    () => app.command('CANCEL'),
    () => app.press('F3'),
    () => app.command('DISCOVER'),
    () => app.command('=5').then(() => app.type('SAMPLE.ORDERS\r')),
    () => app.command('SHOW STEPS'),
    () => app.command('END; EXTRACT').then(() => app.press('Enter')),
    () => app.command('=7.2').then(() => app.press('Enter')),
    () => app.command('=J'),
    () => app.command('=6.S'),
    () => app.command('=6.3').then(() => app.type('SAMPLE.CUSTOMERS\r')),
    () => app.command('FIND CITY').then(() => app.lineCommand('M', { row: ' CITY ' })),
    () => app.command('=7.4').then(() => app.type('SAMPLE.MASKS\r')),
    () => app.command('BROWSE'),
    () => app.command('=6.6').then(() => app.command('SAMPLE.RETURNS')),
    () => app.command('LAYOUT'),
    () => app.command('=BROWSE CUSTOMERS; JOIN RETURNS'),
    () => app.command('=7.5').then(() => app.press('Enter')),
    () =>
      app
        .command('=8.3')
        .then(() => app.type('SAMPLE.CHANGES\r'))
        .then(() => app.press('Enter')),
    () => app.command('BROWSE; CUSTOMERS'),
    () => app.command('JOIN ORDERS; JOIN DETAILS'),
    async () => {
      await app.command('=9.1');
      await app.type('Y\r');
      await app.type('DELETE\r');
    },
    () => app.command('=9.4; SEARCH').then(() => app.type('DETAILS\tITEM_QUANTITY > 5\r')),
    () => app.command('=9.2').then(() => app.press('Enter')),
    () =>
      app
        .command('=9.C; NEW OLD; ADD')
        .then(() => app.press('Enter'))
        .then(() => app.command('BROWSE')),
    () => app.command('=9.L'),
    () => app.command('=R.2').then(() => app.type('SAMPLE.REFUNDS\r')),
    () => app.command('BROWSE; CHART'),
    () => app.command('=F.2').then(() => app.type('SAMPLE.EXPORT\r')),
    async () => {
      await app.command('=F.3');
      await app.type('SAMPLE.LOAD\r');
      await app.press('F3', 'Enter');
    },
    () => app.command('=U.1.S; SAMPLE.DAMAGED').then(() => app.press('Enter')),
    () => app.command('=U.3').then(() => app.type('SAMPLE.RETURNED\r')),
    () => app.command('=U.4').then(() => app.type('CUSTOMERS\r')),
    async () => {
      await app.command('=U.E');
      await app.press('Enter');
      await app.command('EXECUTE');
      await app.type('MA\r');
    },
    () => app.command('=U.U; ALL; SUBMIT').then(() => app.type('RS CK\r')),
    () => app.command('RUN'),
    () => app.command('=X'),
  ];
  const steps = tutorialSteps();
  expect(actions).toHaveLength(steps.length);
  for (const [index, action] of actions.entries()) {
    expect(app.screen).toContain(`step ${index + 1} of`);
    expect(app.screen.replace(/\s+/g, ' ')).toContain(steps[index].text);
    await action();
  }
  expect([storedDefinitions('access'), allJobs()]).toEqual([[], []]);
  expect(app.lines[0]).toMatch(/Main menu.*test\d+\.sqlite/);
});

test('the main menu fits the smallest screen', async () => {
  const { screen } = await open(shop());
  for (const text of ['9  Archive', 'T  Tutorial', 'X  Exit', 'F1 explains']) expect(screen).toContain(text);
});

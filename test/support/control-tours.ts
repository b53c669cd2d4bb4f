import { writeFileSync } from 'node:fs';
import { csv, printed } from './reconciling';
import { fileWith } from './subsets';

export async function fill(app, values) {
  for (const [label, text] of Object.entries(values)) await app.field(label, text);
  await app.press('Enter');
}

async function mark(app, [down, right, length], name) {
  await app.press('Home', ...Array(down + 3).fill('Down'));
  const steps = right + 1 - app.cursor.x;
  await app.press(
    ...Array(Math.abs(steps)).fill(steps < 0 ? 'Left' : 'Right'),
    'Enter',
    ...Array(length - 1).fill('Right'),
    'Enter',
  );
  await app.type(`${name}\r`);
}

/** Defines a job on panels alone, runs it, and looks after its history. */
export async function tourOfReconciling(app) {
  const report = printed('SHOP 11', '  SOLD   1.50', '  SOLD  12.00', 'SHOP 22', '  SOLD   3.00');
  await app.command('=R.1; NEW SHOPS; ADD SOURCE');
  await fill(app, { Open: report, 'Printed report': 'Y' });
  await app.lineCommand('M', { row: 'source ' });
  await mark(app, [0, 5, 2], 'shop');
  await mark(app, [1, 7, 6], 'sold');
  await app.expectText('sold is marked on 3 lines');
  await app.command('END; ADD SOURCE');
  await fill(app, { Name: 'till', Open: csv('shop,banked,day; 11,13.50,2020-01-01; 22,2,2020-01-01') });
  await app.lineCommand('M', { row: 'till' });
  await app.lineCommand('K', { row: 'shop  ' });
  await app.lineCommand('I', { row: 'banked' });
  await app.command('END; ADD RULE');
  await fill(app, { Name: 'all banked', Check: 'sold = bankd', 'Return code': '7' });
  await app.expectText('Return code: ');
  await fill(app, { 'Return code': '500' });
  await app.command('CHECK');
  await app.expectText('There is no item bankd');
  await app.lineCommand('S', { row: 'all banked' });
  await fill(app, { Check: 'sold = banked' });
  for (const part of ['ITEM', 'MESSAGE', 'REPORT', 'LEVEL', 'TABLE']) await app.command(`ADD ${part}; END`);
  await app.lineCommand('D', { row: 'till' });
  await app.expectText('the rule all banked');
  await app.press('Escape');
  await app.command('SETTINGS');
  await fill(app, { Store: 'all' });
  await app.command('YAML; END; RUN');
  await app.press('Enter');
  await app.expectText('2 keys, 1 balanced, 1 failed. Return code 500');
  await app.command('BROWSE');
  await app.expectText(/22 +FAILED +500 +3\.00 +2\.00 +1\.00[^]*11 +ok/);
  await app.command('CHART; =R.3; RELOAD; END; SHOPS; CORRECT');
  await fill(app, { banked: '9' });
  await app.expectText(/11 +00000001\/000 +0 +13\.50 +9/);
  await app.command('END');
  for (const command of ['F', 'A', 'Y'])
    await app.lineCommand(command, { row: 'SHOPS' }).then(() => app.press('F3'));
  await app.command('=R.4; NEW TREND; SETTINGS; END; ADD LEVEL');
  await app.press('Escape');
  await app.command('ADD COLUMN');
  await fill(app, { Name: 'mean', 'Average of': '-2, 0' });
  await app.command('ADD RULE');
  await fill(app, { Threshold: '3' });
  await app.command('RUN');
  await app.press('Enter');
  await app.expectText(/22 +banked +2\.00\* +2\.00/);
  await app.press('F3', 'Escape');
  await app.command('=R.5; NEW DAYS; FILL 2020-02-28 2020-03-01; END');
  await app.expectText('3 cycles, to 20200301');
}

export async function tourOfControls(app) {
  const path = fileWith('one\n');
  await app.command('=F.1; NEW night.pay; ADD OUTPUT');
  await fill(app, { Item: 'pay', Path: path, Uses: '2' });
  await app.command('ADD INPUT; END; SETTINGS; END; CAPTURE');
  await app.press('Enter');
  await app.expectText('captured 1 file');
  writeFileSync(path, 'two\n');
  await app.command('=F.3');
  await fill(app, { Step: 'night.post', Files: `pay=${path}`, 'Captured by': 'night.pay' });
  await app.command('=F.7; END; S');
  await app.press('Escape');
  await app.command('=F.4; night.post');
  await app.lineCommand('S', { row: 'verify' });
  await app.lineCommand('S', { row: 'FAILED' });
  await app.expectText(/content +335 +FAILED +fail +default/);
  await app.command('END; END');
  await app.lineCommand('D', { row: 'verify' });
  await app.press('Enter', 'Enter');
  await app.expectText('Deleted 1 run');
}

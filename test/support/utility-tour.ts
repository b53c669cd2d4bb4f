import { fill } from './control-tours';
import { scratchPath } from './databases';
import { fileWith } from './subsets';

export async function tourOfUtilities(app, serverUrl) {
  const [input, output] = [fileWith('abcd1efgh2'), scratchPath('toured.txt')];
  await app.command('=U.1.5');
  await fill(app, {
    File: input,
    'Record length': '5',
    Find: 'bc',
    'New text': 'X',
    'Line ending': 'lf',
    Output: output,
  });
  await app.expectText(/In ----\+-[^]*abcd1[^]*Out----\+[^]*aXd1/);
  await app.command('MORE; END');
  await app.press('Enter');
  await app.expectText('Wrote 2 records');
  await app.command('=U.2; NEW LIST; ADD PART');
  await fill(app, { 'Print column': '3', Width: '4', Position: '1' });
  await app.command('ADD FOOTER; END; ADD CHANGE; END; SETTINGS; END; RUN');
  await fill(app, { Input: output });
  await app.expectText(/ {2}AXD1\s+EFGH/);
  await app.command('=U.6; END; 4; MORE; END; END; 5');
  await fill(app, { City: 'Ottawa ON k1a0b1', Country: 'CA' });
  await app.expectText(/Ottawa[^]*4 reformatted +K1A 0B1/);
  await app.command('=U.E');
  await fill(app, { Program: fileWith('EXEC SQL DELETE FROM player;') });
  await app.command(
    'EXECUTE; ROLLBACK; =U.S; END; P; NEW NIGHT; CANCEL; END; C; NEW DEFAULT; CANCEL; END; O',
  );
  await fill(app, { 'Command or code': '?' });
  await app.command('=U.U; ALL; SUBMIT');
  await fill(app, { Utilities: 'RS US', 'For US': fileWith('echo %WORD %TSNAME') });
  await app.type('Hello\r');
  await app.command('RUN');
  await app.expectText('Hello team');
  await app.command(`=CONNECT ${serverUrl}; U.A; END; L`);
}

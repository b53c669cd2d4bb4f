import { copyFileSync, mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unwatchedTask } from '../../../src/core/task';
import { createSample } from '../../../src/engines/sample/create-sample';
import { installSampleDefinitions } from '../../../src/engines/sample/sample-definitions';
import { panelDefinition } from '../../../src/tui/dialog/panel-definition';
import { cleanUp } from '../../support/clean-up';
import { scratchPath } from '../../support/databases';
import { open } from '../../support/in-memory';
import { KEYS } from '../../support/operator';

const SEED = Number(process.env.KINSET_TEST_SEED ?? 11);
// There is no slash or tilde, so that whatever is written stays in the scratch folder, and no URL can come about.
const CHARACTERS = Array.from('abcdeinrsuxyDNRSY0123456789 %*?\'"(),-=;é界');
const WORDS = [
  'CUSTOMERS',
  'ORDERS',
  'CITY',
  'ORDER_ID',
  '%',
  '1',
  '0',
  '-1',
  '99999999999',
  'Y',
  'N',
  'ALL',
  'T1',
  'T2',
  "'",
  'x',
  'SAMPLE.ORDERS',
  'SAMPLE.MASKS',
  'SAMPLE.REFUNDS',
  'SAMPLE.RETURNS',
  '1 = 1',
];
const MOVES = Object.keys(KEYS).filter((name) => !/^(F[24]|CtrlC)$/.test(name));
// These would start other programs.
const AVOIDED = { EXTernal: /./, RUN: /^upkeep/, QUIT: /./ };

/** Mostly what a panel declares, in any order and with any operands, and else any key at all. */
class Monkey {
  keys = 0;
  trail = [];
  #numbers = fc.sample(fc.noBias(fc.nat()), { seed: SEED, numRuns: 100_000 });

  constructor(app, isAllowed = () => true) {
    Object.assign(this, { app, isAllowed });
  }

  any = (list) => list[this.#numbers.pop() % list.length];

  get panel() {
    return this.app.desk.current.stack.at(-1).definition;
  }

  async send(...texts) {
    this.trail.push(`${this.panel.id} ${JSON.stringify(texts.join(''))}`);
    for (const text of texts) this.app.send(text);
    this.keys += texts.reduce((sum, text) => sum + (text.startsWith('\x1b') ? 1 : text.length), 0);
    const stuck = delay(20_000, 'The screen is stuck.', { ref: false });
    const fault = await Promise.race([this.app.settle().catch((error) => error.message), stuck]);
    expect(fault, this.trail.slice(-12).join('\n')).toBeUndefined();
  }

  command = (text) => this.send(KEYS.Home, KEYS.CtrlK, text, KEYS.Enter);

  #someCommand() {
    const { id, commands, options } = this.panel;
    const own = commands.filter(({ name }) => !AVOIDED[name]?.test(id) && this.isAllowed(name));
    if (options.length > 0 && this.any([1, 1, 1, 0])) return this.any(options).option.replace(/^[XT]$/, '');
    const { name = '', operands = '' } = this.any(own) ?? {};
    const words = [
      ...WORDS,
      ...Array(4)
        .fill(operands.match(/\b[A-Z]{2,}[a-z]*/g) ?? [])
        .flat(),
    ];
    return [
      /^[A-Z\d]*/.exec(name)[0],
      ...Array.from({ length: operands ? this.any([0, 1, 1, 2]) : 0 }, () => this.any(words)),
    ].join(' ');
  }

  act() {
    const tabs = () => Array(this.any([1, 1, 2, 3, 5])).fill(KEYS.Tab);
    const lineCommand = () =>
      this.send(KEYS.Home, ...tabs(), this.any(this.panel.lineCommands)?.name ?? 'Y', KEYS.Enter);
    const [command, key] = [() => this.command(this.#someCommand()), () => this.send(KEYS[this.any(MOVES)])];
    const word = () => this.send(...tabs(), KEYS.CtrlK, this.any(WORDS), this.any([KEYS.Enter, KEYS.Tab]));
    return this.any([
      command,
      command,
      key,
      key,
      word,
      lineCommand,
      () => this.send(KEYS.Enter),
      () => this.send(this.any(CHARACTERS)),
    ])();
  }
}

async function inScratchFolder(work) {
  const [before, folder] = [process.cwd(), mkdtempSync(scratchPath('keys'))];
  const [path, pristine] = [join(folder, 'sample.sqlite'), scratchPath('pristine.sqlite')];
  await createSample({ path: pristine, scale: 0.1, replace: true }, unwatchedTask());
  installSampleDefinitions(pristine);
  process.chdir(folder);
  cleanUp(() => process.chdir(before));
  copyFileSync(pristine, path);
  await work(path, pristine);
}

/** Spends some keys from each start in turn, in a new application if the last has been left. */
async function wander(path, starts, keys, isAllowed) {
  const [monkey, opened] = [new Monkey(undefined, isAllowed), new Set()];
  for (let round = 0; monkey.keys < keys; round++) {
    monkey.app = await open({ path }, starts[round % starts.length]);
    for (let acts = 0; acts < 14 && !monkey.app.hasEnded; acts++) await monkey.act();
    for (const id of monkey.app.opened) opened.add(id);
  }
  return opened;
}

test(
  '20,000 random keys meet no crash and no stuck screen',
  () =>
    inScratchFolder(async (path) => {
      const menus = {
        '': 'workspace/main-menu',
        '0.': 'options/menu',
        '6.': 'definitions/menu',
        '7.': 'migration/menu',
        '8.': 'compare/menu',
        '9.': 'archive/menu',
        'R.': 'reconcile/menu',
        'F.': 'control/menu',
        'U.': 'utilities/menu',
      };
      const options = Object.entries(menus).flatMap(([lead, id]) =>
        panelDefinition(id).options.map(({ option }) => lead + option),
      );
      const deeper = [
        'EDIT CUSTOMERS; JOIN ORDERS',
        'EDIT ORDERS; SIDELABELS',
        'BROWSE SAMPLE.RETURNS',
        '6.3; SAMPLE.CUSTOMERS',
        '6.4; SAMPLE.MASKS',
        '6.6; SAMPLE.RETURNS',
        'R.1; SAMPLE.REFUNDS',
        'R.3; SAMPLE.REFUNDS',
        'F.1; SAMPLE.LOAD',
        'U.2; SAMPLE.RETURNED',
        'U.1.S; SAMPLE.DAMAGED',
        'EDIT AD SAMPLE.ORDERS',
      ];
      const opened = await wander(
        path,
        [...options.filter((each) => !/^[XT]$/.test(each)), ...deeper, ...deeper].map((commands) => ({
          commands,
        })),
        Number(process.env.KINSET_TEST_KEYS ?? 20_000),
      );
      expect(opened.size).toBeGreaterThan(100);
    }),
  600_000,
);

test('no key in a browse session changes the database', () =>
  inScratchFolder(async (path, pristine) => {
    const starts = ['JOIN ORDERS', 'SIDELABELS', 'HEX'].map((commands) => ({
      session: { mode: 'browse', table: 'CUSTOMERS' },
      commands,
    }));
    await wander(path, starts, 3000);
    expect(readFileSync(path).equals(readFileSync(pristine))).toBe(true);
  }));

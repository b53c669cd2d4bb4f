import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { unwatchedTask } from '../../../src/core/task';
import { AddressChecker, NO_ADDRESS } from '../../../src/engines/address/checker';
import { parseStreet, splitName } from '../../../src/engines/address/parsing';
import { loadPostal, withPostal } from '../../../src/engines/address/reference';
import { folded } from '../../../src/engines/address/spelling';
import { lacksPublicData, publicPath } from '../../support/databases';
import { runKinset } from '../../support/in-terminal';
import { csv } from '../../support/reconciling';
import { fileWith } from '../../support/subsets';

const load = (...countries) =>
  countries.reduce(
    (done, iso) => done.then(() => loadPostal(publicPath(`postal/${iso}.txt`), [], false, unwatchedTask())),
    Promise.resolve(),
  );
const check = (address, settings) =>
  withPostal(
    (data) =>
      new AddressChecker(data, { defaultCountry: 'US', ...settings }).check({ ...NO_ADDRESS, ...address })
        .results,
  );
const place = (country, code, city) => [country, code, city, 'State', 'ST', ...Array(7).fill('')].join('\t');

test('without data, only the format of a code is checked', () => {
  expect(check({ code: 'k1a0b1', country: 'Canada' })).toMatchObject({
    code: 'K1A 0B1',
    codeStatus: '4',
    status: '1',
    category: 'C',
    confirmation: 'F',
    streetStatus: '5',
  });
  expect(check({ code: '1011', country: 'Allemagne' })).toMatchObject({
    iso: 'DE',
    codeStatus: '3',
    reason: 'F',
    countrySP: 'Alemania',
    countryGR: 'Deutschland',
  });
  expect(
    check({ house: '1', street: ['Unter den Linden'], code: '10117', city: 'Berlin', country: 'DE' }).label,
  ).toBe('Unter den Linden 1\n10117 Berlin\nGermany');
  expect([check({ country: 'Narnia' }).reason, check({ country: 'FR' }, { only: ['DE'] }).reason]).toEqual([
    'C',
    'S',
  ]);
  expect(
    [{}, { upper: true }, { diacritics: 'keep' }].map(
      (style) => check({ city: 'são paulo', code: '01310200', country: 'BRA' }, style).city,
    ),
  ).toEqual(['Sao Paulo', 'SAO PAULO', 'São Paulo']);
});

test('streets, names and blocks are taken apart', () => {
  expect(parseStreet('319 N. Frances Street SW Apt 4B, rear')).toMatchObject({
    house: '319',
    leadingDirection: 'N.',
    streetName: 'Frances',
    streetType: 'Street',
    trailingDirection: 'SW',
    unitKeyword: 'Apt',
    unitNumber: '4B',
    extra: 'rear',
  });
  expect([parseStreet('Rua da Assunção 53'), parseStreet('PO Box 12')]).toMatchObject([
    { house: '53', streetType: 'Rua', grammar: 'da', streetName: 'Assunção' },
    { boxKeyword: 'PO Box', boxNumber: '12' },
  ]);
  expect(splitName('Dr. A. B. van Example')).toEqual({
    title: 'Dr.',
    firstName: 'A. B.',
    lastName: 'van Example',
  });
  expect(
    check(
      { block: ['The Manager', '1 High St', 'London N1 5LH', 'United Kingdom'] },
      { seek: ['country', 'code', 'city', 'street'] },
    ),
  ).toMatchObject({ iso: 'GB', code: 'N1 5LH', city: 'London', street: '1 High St' });
  expect(
    check({ block: ['THE MCKAY TRUST II', '1 High St', 'London N1 5LH', 'United Kingdom'] }, {}),
  ).toMatchObject({
    label1: 'The McKay Trust II',
    street: '1 High St',
  });
});

test('a country is loaded whole or not at all, and results are posted as asked', () => {
  const loading = (lines, ...flags) => runKinset(['address', 'load', fileWith(lines.join('\n')), ...flags]);
  expect(
    loading([place('FR', '75001', 'Paris'), place('DE', '10117', 'Berlin')], '--countries', 'FR').stderr,
  ).toBe('Loaded 1 row of 1 country.\n');
  expect(loading([place('FR', '69001', 'Lyon'), 'FR,1']).stderr).toContain('line 2');
  const input = csv('city,zip,ok; Parris,75001,; LYON,69001,; x,y,yes');
  const posted = (...flags) =>
    runKinset([
      'address',
      'check',
      input,
      '--default-country',
      'FR',
      '--confirm',
      'ok=yes',
      '--post',
      'city=city,new=city,how=confirmation,reason',
      ...flags,
    ])
      .stdout.trim()
      .split(/\r?\n/)
      .slice(1)
      .map((line) => line.replaceAll('"', ''));
  expect(posted()).toEqual(['Paris,75001,,Paris,D,', 'LYON,69001,,,,N', 'X,y,yes,X,U,']);
  expect(['B', 'I', 'S'].map((option) => posted('--unmatched', `city=${option}`)[1])).toEqual([
    ',69001,,,,N',
    'LYON,69001,,LYON,,N',
    'Lyon,69001,,Lyon,,N',
  ]);
});

test.skipIf(lacksPublicData)('codes, cities and states are confirmed or corrected', async () => {
  await load('US');
  expect(check({ lastLine: 'LA CROSS, WISC 54601' })).toMatchObject({
    city: 'La Crosse',
    state: 'WI',
    cityStatus: '2',
    stateStatus: '2',
    codeStatus: '1',
    status: '2',
    category: 'B',
  });
  expect(
    [{}, { first: true }].map((settings) => check({ city: 'La Crosse', state: 'WI' }, settings)),
  ).toMatchObject([
    { codeStatus: '6', status: '6', reason: 'M' },
    { code: '54601', status: '2' },
  ]);
  expect(
    ['San Juan, PR 00901', 'Portland, ME 97201', 'APO, AE 09012', 'St. Louis, MO 63101'].map(
      (lastLine) => check({ lastLine }).reason,
    ),
  ).toEqual(['N', 'X', '', '']);
  expect(check({ lastLine: 'Agawam Massachusetts' })).toMatchObject({ code: '01001', status: '2' });
  expect(check({ lastLine: 'Shoreview, MN 55126' })).toMatchObject({
    city: 'Shoreview',
    cityStatus: '3',
    reason: 'X',
  });
});

test.skipIf(lacksPublicData)("Chinook's customers are checked and labelled", async () => {
  await load('US', 'CA', 'NL', 'CH');
  const { stdout } = runKinset([
    'address',
    'check',
    publicPath('chinook/chinook.sqlite'),
    '--table',
    'Customer',
    '--to',
    'jsonl',
  ]);
  const rows = stdout
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const end = (id) => rows[id - 1].label.split('\n').slice(-2).join('/');
  expect([rows.length, rows.every(({ label }) => label.split('\n').length >= 4)]).toEqual([59, true]);
  expect([2, 3, 23, 52].map(end)).toEqual([
    '70174 Stuttgart/Germany',
    'Montreal, QC H2G 1A7/Canada',
    'Boston, MA 02113/United States',
    'N1 5LH/United Kingdom',
  ]);
});

test.skipIf(lacksPublicData)('one typing error seldom makes an address change for the worse', async () => {
  await load('US');
  const rows = readFileSync(publicPath('postal/US.txt'), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split('\t'))
    .filter((fields) => fields[4] !== '' && !/\d/.test(fields[2]));
  const slips = fc.sample(fc.tuple(...Array(5).fill(fc.noBias(fc.nat()))), { seed: 10, numRuns: 1000 });
  const shares = { corrected: 0, indeterminate: 0, unnoticed: 0, wrong: 0 };
  withPostal((data) => {
    const checker = new AddressChecker(data, { defaultCountry: 'US' });
    for (const [row, where, kind, letter] of slips) {
      const [, code, city, , state] = rows[row % rows.length];
      const right = { city, state, code };
      const places = Object.entries(right).flatMap(([part, text]) =>
        Array.from(text.matchAll(/\w/g), ({ index }) => [part, index]),
      );
      const [part, at] = places[where % places.length];
      const text = right[part];
      const others = Array.from(part === 'code' ? '0123456789' : 'abcdefghijklmnopqrstuvwxyz').filter(
        (each) => each !== text[at].toLowerCase(),
      );
      const [other, canSwap] = [
        others[letter % others.length],
        /\w/.test(text[at + 1] ?? '') && text[at + 1].toLowerCase() !== text[at].toLowerCase(),
      ];
      const typed = [
        other + text.slice(at + 1),
        text.slice(at + 1),
        other + text.slice(at),
        canSwap ? text[at + 1] + text[at] + text.slice(at + 2) : other + text.slice(at + 1),
      ][kind % 4];
      const { isMatched, results } = checker.check({
        ...NO_ADDRESS,
        ...right,
        [part]: text.slice(0, at) + typed,
      });
      const isRight = Object.keys(right).every((each) => folded(results[each]) === folded(right[each]));
      shares[
        !isMatched ? 'indeterminate' : isRight ? 'corrected' : results.status === '1' ? 'unnoticed' : 'wrong'
      ]++;
    }
  });
  expect(shares.wrong).toBeLessThan(10);
  const documented = Object.values(shares).map((count) => `${(count / 10).toFixed(1)}%`);
  expect(readFileSync('docs/addresses.md', 'utf8').match(/\d+\.\d%/g)).toEqual(documented);
});

import { statSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ASCII, everyScript } from '../../../src/engines/masks/alphabets';
import { maskKey } from '../../../src/engines/masks/secret';
import { maskShortAscii } from '../../../src/engines/masks/short-ascii';
import { maskCharacters } from '../../../src/engines/masks/text-mask';
import { scratchPath } from '../../support/databases';
import { databaseOn, ENGINES, onEach } from '../../support/engines';
import { DISCARDED, mapped, mappedRows, passesLuhn, provider, withCheckDigit } from '../../support/maps';

const distinct = (arbitrary, numRuns = 3000) => [...new Set(fc.sample(arbitrary, { seed: 11, numRuns }))];
const shapeOf = (text) =>
  text
    .replace(/\p{Ll}/gu, 'a')
    .replace(/\p{Lu}/gu, 'A')
    .replace(/\p{Lo}/gu, 'o')
    .replace(/\p{Nd}/gu, '9');

describe('MASK', () => {
  test.each([
    ['short codes', fc.stringMatching(/^[a-cA-C0-3 -]{0,4}$/)],
    ['plain text', fc.string({ maxLength: 300, size: 'max' })],
    ['several scripts', fc.stringMatching(/^[a-zéèñÉß а-яА-Яα-ρ一-丐가-갋٠-٩😀]{1,8}$/u)],
  ])('is one-to-one and keeps the format of %s', async (_, arbitrary) => {
    const values = distinct(arbitrary, 2000);
    const masked = await mapped('MASK(v)', values, { type: 'TEXT' });
    expect(new Set(masked).size).toBe(values.length);
    expect(masked.map(shapeOf)).toEqual(values.map(shapeOf));
    expect(masked.map((text) => Buffer.byteLength(text))).toEqual(
      values.map((text) => Buffer.byteLength(text)),
    );
    expect(values.filter((value, index) => /[\p{L}\p{N}]/u.test(value) && masked[index] === value)).toEqual(
      [],
    );
  });

  test('hides the letters of every script, each within its own', async () => {
    const names = {
      Cyrillic: 'Достоевский',
      Han: '王小明',
      Greek: 'Νίκου',
      Arabic: 'محمد',
      Devanagari: 'प्रिया',
      Hangul: '김민준',
      Thai: 'สมชาย',
      Hebrew: 'שרה',
      Georgian: 'ნინო',
    };
    const masked = await mapped('MASK(v)', Object.values(names));
    Object.entries(names).forEach(([script, name], index) => {
      expect(masked[index]).not.toBe(name);
      expect(masked[index]).toMatch(new RegExp(`^\\p{Script=${script}}{${[...name].length}}$`, 'u'));
    });
    const { list, numbers } = everyScript();
    const unmasked = [];
    for (let code = 0; code <= 0x10ffff; code++)
      if (/[\p{L}\p{Nd}]/u.test(String.fromCodePoint(code)) && !(list[numbers[code]]?.length > 1))
        unmasked.push(code);
    expect(unmasked).toEqual([]);
  });

  test('the short way for plain text gives what the general one does', () => {
    const cipher = maskKey('any').cipher('mask');
    for (const text of distinct(fc.stringMatching(/^[ -~]{0,50}[a-z]$/), 500))
      expect(maskShortAscii(cipher, text)()).toBe(
        maskCharacters(text, ASCII, (digits, radixes) => cipher.digits(digits, radixes))(),
      );
  });

  test('keeps equal what differs only in case, blanks or punctuation', async () => {
    const [lower, upper, padded, dashed, plain] = await mapped('MASK(v)', [
      'müller',
      'MÜLLER',
      'müller  ',
      '555-0134',
      '5550134',
    ]);
    expect([upper, padded, dashed.replace('-', '')]).toEqual([lower.toUpperCase(), `${lower}  `, plain]);
  });

  test('is one-to-one for integers, and keeps each inside every type that held it', async () => {
    const limits = [7, 8, 15, 16, 23, 24, 31, 32, 63].map((bits) => 2n ** BigInt(bits));
    const nearLimits = limits.flatMap((limit) => [
      limit - 1n,
      -limit,
      ...(limit < 2n ** 63n ? [limit, -limit - 1n] : []),
    ]);
    const values = [
      ...new Set([
        0n,
        ...nearLimits,
        ...distinct(fc.bigInt(-1200n, 1200n)),
        ...distinct(fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n)),
      ]),
    ];
    const masked = (await mapped('MASK(v)', values, { type: 'INTEGER' })).map(BigInt);
    const formOf = (number) =>
      [shapeOf(String(number)), ...limits.map((limit) => number >= -limit && number < limit)].join();
    expect(new Set(masked).size).toBe(values.length);
    expect(masked.map(formOf)).toEqual(values.map(formOf));
    expect(values.filter((value, index) => value === masked[index])).toEqual([0n]);
  });

  test('is one-to-one for UUIDs, decimals and dates', async () => {
    const uuids = distinct(fc.uuid({ version: 4 }), 500);
    const masked = await mapped('MASK(v)', uuids);
    expect(new Set([...masked, ...uuids]).size).toBe(uuids.length * 2);
    for (const uuid of masked)
      expect(uuid).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
    const cents = Array.from({ length: 2000 }, (_, index) => (index - 500) / 100);
    expect(new Set(await mapped('MASK(v)', cents, { type: 'DECIMAL(4,2)' })).size).toBe(2000);
    const days = Array.from(
      { length: 366 },
      (_, day) => `${new Date(Date.UTC(2024, 0, day + 1)).toISOString().slice(0, 10)} 08:30:00`,
    );
    const moved = await mapped('MASK(v)', days, { type: 'DATETIME' });
    expect([moved.toSorted(), days.filter((day, index) => moved[index] === day)]).toEqual([days, []]);
  });

  onEach(ENGINES, (engine) => {
    test('gives what it gives on any engine, whatever the type', async () => {
      const db = await databaseOn(
        engine,
        `CREATE TABLE t (small SMALLINT, big BIGINT, exact DECIMAL(9,0), fee DECIMAL(7,2), code CHAR(12), name VARCHAR(20), born DATE, token ${engine === 'PostgreSQL' ? 'UUID' : 'CHAR(36)'});
        INSERT INTO t VALUES (4711, 4711, 4711, 12.5, 'Köhler', 'Köhler', '1980-05-17', '3f2b8c1e-7d4a-4b6f-9a0e-5c1d2e3f4a5b')`,
      );
      const columns = ['small', 'big', 'exact', 'fee', 'code', 'name', 'born', 'token'];
      const [row] = await mappedRows(
        db,
        't',
        columns.map((name) => `${name}=MASK(${name})`),
      );
      const [[number], [fee], [name, token], [born]] = await Promise.all([
        mapped('MASK(v)', [4711], { type: 'INTEGER' }),
        mapped('MASK(v)', [12.5], { type: 'DECIMAL(7,2)' }),
        mapped('MASK(v)', ['Köhler', '3f2b8c1e-7d4a-4b6f-9a0e-5c1d2e3f4a5b']),
        mapped('MASK(v)', ['1980-05-17'], { type: 'DATE' }),
      ]);
      expect(Object.values(row)).toEqual([number, number, number, fee, name, name, born, token]);
    });
  });
});

test('without a key in the environment, one is generated once, and is private', async () => {
  const [withGiven] = await mapped('MASK(v)', ['Hansen, Kari']);
  delete process.env.KINSET_MASK_KEY;
  const [[first], [second]] = [
    await mapped('MASK(v)', ['Hansen, Kari']),
    await mapped('MASK(v)', ['Hansen, Kari']),
  ];
  expect([second === first, first === withGiven, statSync(scratchPath('mask.key')).mode & 0o777]).toEqual([
    true,
    false,
    0o600,
  ]);
  process.env.KINSET_MASK_KEY = '';
  await expect(mapped('MASK(v)', ['x'])).rejects.toThrow('KINSET_MASK_KEY is set, but empty');
});

test.each([
  ['first_name', /^[A-Z][\w-]+$/],
  ['last_name', /^[A-Z][\w']+$/],
  ['email', /^[a-z]+\.[a-z]+\d+@example\.(com|net|org)$/],
  ['phone', /^[2-9]\d\d-555-01\d\d$/],
  ['street', /^\d+ \S+ \w+$/],
  ['city', /^[A-Z]/],
  ['company', /^[A-Z]\S+ \w+$/],
])('FAKE(%s) is believable, chosen by the original, and cut to fit', async (kind, form) => {
  const [a, same, capitals, other, blank, nothing] = await mapped(`FAKE(${kind})`, [
    'Hansen',
    ' hansen',
    'HANSEN',
    'Olsen',
    '',
    null,
  ]);
  expect([a, same, capitals, other === a, blank, nothing]).toEqual([
    expect.stringMatching(form),
    a,
    a.toUpperCase(),
    false,
    '',
    null,
  ]);
  const short = await mapped(`FAKE(${kind})`, ['Hansen', 'Olsen', 'Berg'], { type: 'VARCHAR(6)' });
  expect([short.every((text) => text.length <= 6), short.report.findings]).toEqual([true, []]);
});

test('FAKE never gives a name itself', async () => {
  const names = [
    ...new Set(
      await mapped(
        'FAKE(last_name)',
        Array.from({ length: 4000 }, (_, index) => `n${index}`),
      ),
    ),
  ];
  for (const key of ['one', 'two', 'three', 'four']) {
    process.env.KINSET_MASK_KEY = key;
    expect((await mapped('FAKE(last_name)', names)).filter((name, index) => name === names[index])).toEqual(
      [],
    );
  }
});

describe('TRANS SSN', () => {
  test('is one-to-one, keeps the area, and gives only valid numbers', async () => {
    const part = (min, max, width) =>
      fc.integer({ min, max }).map((number) => String(number).padStart(width, '0'));
    const values = distinct(
      fc
        .tuple(fc.constantFrom('001', '078', '665', '899'), part(1, 99, 2), part(1, 9999, 4))
        .map((parts) => parts.join('')),
      20_000,
    );
    const masked = await mapped('TRANS SSN', values);
    expect(new Set(masked).size).toBe(values.length);
    expect(
      masked.filter(
        (ssn, index) =>
          ssn === values[index] ||
          !new RegExp(`^${values[index].slice(0, 3)}(?!00)\\d\\d(?!0000)\\d{4}$`).test(ssn),
      ),
    ).toEqual([]);
  });

  test('has dashes if asked or if the source has, and refuses what is invalid', async () => {
    expect(await mapped("TRANS SSN '=-'", ['123456789'])).toEqual([
      expect.stringMatching(/^123-\d\d-\d{4}$/),
    ]);
    const invalid = ['078-05-1120', '666-12-3456', '900123456', '123-45-0000', '12345678', '12345678x'];
    expect(await mapped('TRANS SSN', ['123-45-6789', '   ', '0', null, ...invalid])).toEqual([
      expect.stringMatching(/^123-\d\d-\d{4}$/),
      '   ',
      '0',
      null,
      ...invalid.map(() => DISCARDED),
    ]);
    const kept = await mapped("TRANS SSN '=i'", invalid);
    expect([kept, kept.report.warnings]).toEqual([invalid, ['t.v: 6 invalid values copied unmasked.']]);
    expect(await mapped("TRANS SSN '=v'", ['123-00-6789'])).toEqual([DISCARDED]);
    expect(await mapped("TRANS SSN '=-'", ['123456789'], { type: 'CHAR(9)' })).toEqual([
      expect.stringMatching(/^123\d{6}$/),
    ]);
    expect(await mapped('TRANS SSN', [1234567, 0], { type: 'INTEGER' })).toEqual([
      expect.stringMatching(/^1\d{6}$/),
      '0',
    ]);
    await expect(mapped('TRANS SSN', ['x'], { type: 'CHAR(5)' })).rejects.toThrow('(SSN04)');
    await expect(mapped("TRANS SSN '=q'", ['x'])).rejects.toThrow('(SSN01)');
    await expect(mapped("TRANS SSN 'nosuch'", ['x'])).rejects.toThrow('(SSN02)');
  });

  test('counts new numbers within each area', async () => {
    expect(await mapped("TRANS SSN '=r'", ['123456789', '124456789', '123456789'])).toEqual([
      '123990001',
      '124990001',
      '123990002',
    ]);
    const drawn = await mapped("TRANS SSN '=n'", Array(500).fill(null));
    expect([new Set(drawn).size, drawn.filter((ssn) => ssn > '773' || /^(000|666)/.test(ssn))]).toEqual([
      500,
      [],
    ]);
  });
});

describe('TRANS CCN', () => {
  test('is one-to-one, keeps the issuer, and has a valid check digit', async () => {
    const values = distinct(
      fc.stringMatching(/^(4111\d{11}|4\d{11}|37\d{12}|5[1-5]\d{13}|6011\d{14})$/).map(withCheckDigit),
      5000,
    );
    const masked = await mapped('TRANS CCN', values);
    expect(new Set(masked).size).toBe(values.length);
    expect(masked.filter((card, index) => !passesLuhn(card) || card === values[index])).toEqual([]);
    expect(masked.map((card) => [card.slice(0, 4), card.length])).toEqual(
      values.map((card) => [card.slice(0, 4), card.length]),
    );
  });

  test('refuses what is invalid, and has its variants', async () => {
    const [visa, invalid] = [
      '4111111111111111',
      ['4111111111111112', '4111 1111 1111 1111', withCheckDigit('371111111111111'), '411111'],
    ];
    expect(await mapped('TRANS CCN', ['', '0', ...invalid])).toEqual([
      '',
      '0',
      ...invalid.map(() => DISCARDED),
    ]);
    expect(await mapped("TRANS CCN 'preserve=invalid'", invalid)).toEqual(invalid);
    expect(await mapped("TRANS CCN '=r'", [visa, visa])).toEqual(
      ['411100000000001', '411100000000002'].map(withCheckDigit),
    );
    expect(
      (await mapped("TRANS CCN '=n'", Array(50).fill(''))).filter(
        (card) => !passesLuhn(card) || !/^(3[47]\d{13}|(4\d|5[1-5]|60)\d{14})$/.test(card),
      ),
    ).toEqual([]);
    const [[six], [four]] = [
      await mapped(provider('CCN, pat=6c'), [visa]),
      await mapped(provider('CCN, pat=4c2r'), [visa]),
    ];
    expect([six.slice(0, 6), four.slice(0, 4), passesLuhn(six), passesLuhn(four)]).toEqual([
      '411111',
      '4111',
      true,
      true,
    ]);
    await expect(mapped(provider('CCN, dlim=2'), invalid)).rejects.toThrow(
      'Stopped at the limit of 2 discards for t.v',
    );
  });
});

describe('AFF', () => {
  const fpe = (more) => provider(`aff, algo=fpe, mtd=rep, key="fpekey123"${more}`);

  test('with FPE, gives the vectors', async () => {
    const [a, b] = await mapped(fpe(', rule=num, whenmatch=prefix("33")'), ['acct12345', 'acct56789']);
    expect([a, b]).toEqual([
      expect.stringMatching(/^(?!acct)[a-z]{4}\d{5}$/),
      expect.stringMatching(new RegExp(`^${a.slice(0, 4)}\\d{5}$`)),
    ]);
    const [m, p] = await mapped(fpe(''), ['M2267 89890 34567', 'P2267 89890 34567']);
    expect([shapeOf(m), shapeOf(p), m.slice(1) === p.slice(1)]).toEqual([
      'A9999 99999 99999',
      'A9999 99999 99999',
      false,
    ]);
    const [ab, cd] = await mapped(fpe(', tweaks=no'), ['AB-1234', 'CD-1234']);
    expect([ab.slice(2), ab.slice(0, 2) === cd.slice(0, 2), ab.endsWith('1234')]).toEqual([
      cd.slice(2),
      false,
      false,
    ]);
    process.env.KINSET_MASK_KEY = 'another, which its own KEY makes no matter';
    expect(await mapped(fpe(', tweaks=no'), ['AB-1234'])).toEqual([ab]);
  });

  test('cleans, cuts and copies first', async () => {
    const aff = (more, values) => mapped(provider(`aff, mtd=rep${more}`), values);
    const [one, two] = await aff(', len=2', ['test1', 'test2']);
    expect([one, one.length]).toEqual([two, 2]);
    expect(await aff(', len=7', ['ab1'])).toEqual([expect.stringMatching(/^([a-z]{2}\d){2}[a-z]$/)]);
    expect(new Set(await aff(', case=up, remove="-", trim=right', ['ab-12 ', 'AB12'])).size).toBe(1);
    expect(await aff(', copy=(1,2)(6,3,"xy")', ['AB123456789'])).toEqual([
      expect.stringMatching(/^AB\d{3}xyx\d{3}$/),
    ]);
    expect(await aff(', whenmatch=prefix("33")', ['Éé-Жж'])).toEqual(['33Éé-Жж']);
    expect(
      new Set([
        ...(await aff('', ['Hansen'])),
        ...(await aff(', seed="a"', ['Hansen'])),
        ...(await aff(', seed=random', ['Hansen'])),
      ]).size,
    ).toBe(3);
    expect(await mapped(provider('aff, mtd=hash'), ['Ab-12'])).toEqual([
      expect.stringMatching(/^[A-Z][a-z]-\d\d$/),
    ]);
  });

  test('masks numbers by its rules', async () => {
    const [number] = await mapped(provider('aff, mtd=rep'), [4711], { type: 'INTEGER' });
    expect(await mapped(provider('aff, mtd=rep, rule=num'), ['004711', '4711E5'])).toEqual([
      `00${number}`,
      `${number}E5`,
    ]);
    const [scaled] = await mapped(provider('aff, mtd=rep, rule=sca'), [-1500.25], { type: 'REAL' });
    expect([scaled < -1024 && scaled > -2048, scaled === '-1500.25']).toEqual([true, false]);
    expect(
      (await mapped(provider('aff, mtd=rep, rule=bin'), [1, 2], { type: 'INTEGER' })).map(
        (each) => each.length > 10,
      ),
    ).toEqual([true, true]);
  });

  test.each([
    ['aff', 'AFF needs METHOD'],
    ['aff, mtd=hash, algo=fpe', 'ALGO=FPE needs METHOD=REP'],
    ['aff, mtd=rep, algo=fpe, seed="a"', 'SEED cannot be used with ALGO=FPE'],
    ['aff, mtd=rep, rule=num, len=3', 'LEN cannot be used with RULE'],
    ['aff, mtd=rep, seed=@KINSET_NO_SUCH', 'KINSET_NO_SUCH is not set'],
    ['aff, mtd=rep, remov="a"', 'position 25: There is no parameter REMOV here. Did you mean REMOVE?'],
  ])('refuses %s', (parameters, message) =>
    expect(mapped(provider(parameters), ['a'])).rejects.toThrow(message),
  );
});

describe('NID', () => {
  // Each of these is a published example of its kind, and belongs to nobody.
  test.each([
    ['ca, fmt=(ca=3c 3x 3x)', '046454286', /^046 \d{3} \d{3}$/],
    ['ca, fmt=(ca=3x-3x-3x)', '046 454 286', /^[1-79]?\d+-\d{3}-\d{3}$/],
    ['us, fmt=(US=3X-2X-4X)', '123456789', /^(?!123)\d{3}-\d\d-\d{4}$/],
    ['fr, fmt=(FR=1C2X7C3X-2X)', '1 84 12 76 451 089 46', /^1\d\d1276451\d{3}-\d\d$/],
    ['fr', '184127645108946', /^[12]\d\d(0[1-9]|1[0-2])\d{10}$/],
    ['it, fmt=(IT=3X-3X-5C-4C1X)', 'RSSMRA85T10A562S', /^[^AEIOU]{3}-[^AEIOU]{2}[AEIOU]-85T10-A562[A-Z]$/],
    ['es, fmt=(ES=7X-1X)', 'X1234567L', /^X-\d{7}-[A-Z]$/],
    ['es', '12345678Z', /^\d{8}[A-Z]$/],
    ['uk, fmt=(UK=2C.2X.2X.2X.1C)', 'QQ123456C', /^QQ\.\d\d\.\d\d\.\d\d\.C$/],
  ])('swi=%s gives a number that is valid in its turn', async (parameters, id, form) => {
    const entry = provider(`nid, val=y, swi=${parameters}`);
    const [masked] = await mapped(entry, [id]);
    expect(masked).toMatch(form);
    expect(masked.replace(/\W/g, '')).not.toBe(id.replace(/\W/g, ''));
    expect(await mapped(entry, [masked, 'nonsense'])).toEqual([expect.stringMatching(form), DISCARDED]);
  });

  test('checks only when asked, and knows its formats', async () => {
    const [[unchecked], checked] = [
      await mapped(provider('nid, swi=ca'), ['046454287']),
      await mapped(provider('nid, swi=ca, val=y, wheninv=pre'), ['046454287']),
    ];
    expect([passesLuhn(unchecked), checked]).toEqual([true, ['046454287']]);
    expect(await mapped(provider('nid, swi=it, val=y'), ['RSSMRA85T10A562T'])).toEqual([DISCARDED]);
    await expect(mapped(provider('nid, swi=ca, fmt=(ca=9c)'), ['x'])).rejects.toThrow(
      '9c is not a format for CA',
    );
  });
});

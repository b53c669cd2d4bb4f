import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { wordLists } from '../../../src/engines/masks/fake';
import { maskKey } from '../../../src/engines/masks/secret';
import { mapped } from '../../support/maps';

// A mask's output for a given key never changes. If one of these fails, mend the code: pinned.json only ever grows.
const { fingerprint, lists, alphabets, vectors } = JSON.parse(
  readFileSync(new URL('pinned.json', import.meta.url), 'utf8'),
);

const digestOf = (data) => createHash('sha256').update(JSON.stringify(data)).digest('hex');

test('the key, the alphabets and the word lists are as they were', async () => {
  const sets = JSON.parse(readFileSync('src/engines/masks/alphabets.json', 'utf8'));
  expect([maskKey().fingerprint, digestOf(await wordLists()), digestOf(sets)]).toEqual([
    fingerprint,
    lists,
    alphabets,
  ]);
});

test.each(vectors)('$entry on $type', async ({ entry, type, pairs }) => {
  const script = `CREATE TABLE names (n, name); WITH RECURSIVE up(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM up WHERE n < 1000) INSERT INTO names SELECT n, 'row ' || n FROM up`;
  const values = pairs.map(([value]) => value);
  expect(await mapped(entry, values, { type, script })).toEqual(pairs.map(([, result]) => result));
});

import {
  chmodSync,
  copyFileSync,
  lstatSync,
  readdirSync,
  readFileSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { describe, expect, test } from 'vitest';
import { lacksPublicData, publicPath, scratchPath } from '../../support/databases';
import { runKinset } from '../../support/in-terminal';
import {
  converted,
  dataWith,
  described,
  ebcdic,
  fileSource,
  hex,
  hexIn,
  rowsOf,
} from '../../support/records';
import { fileWith } from '../../support/subsets';

/** A table to change by the numbers of its rows and the names of its columns. Each change is committed. */
async function editing(address) {
  const { source, table } = await fileSource(address);
  const rows = (await source.page({ table }, { range: {}, limit: 100 })).map(({ values }) => values);
  const changes = (values) =>
    new Map(
      Object.entries(values).map(([name, value]) => [
        [...table.columns, table.locator].find((column) => column.name === name),
        value,
      ]),
    );
  const committed = async (work) => {
    const result = await source.atomically(work);
    await source.commit();
    return result;
  };
  return {
    source,
    update: async (number, values) =>
      (rows[number - 1] = await committed(() => source.update(table, rows[number - 1], changes(values)))),
    insert: (values) => committed(() => source.insert(table, changes(values))),
    remove: (number) => committed(() => source.delete(table, rows[number - 1])),
    restore: (number) =>
      committed(() =>
        source.insert(
          table,
          new Map(
            [...table.columns, table.locator].map((column) => [column, rows[number - 1][column.index]]),
          ),
        ),
      ),
  };
}

const sql = (address, statement) => runKinset(['sql', address, statement, '--commit']);

describe('in fixed records', () => {
  const copybook = '01 R. 05 NAME PIC X(3). 05 FILLER PIC X(2). 05 AMOUNT PIC S9(3) COMP-3. 05 N PIC S99.';
  const BYTES = 'C10000DEAD123FF0F1' + 'C24040BEEF00004040';
  const file = () => {
    const path = dataWith(hex(BYTES));
    return { path, address: described(path, { copybook, encoding: 'cp037' }) };
  };

  test('only the changed field is written, into a new file with the rights of the old', async () => {
    const { path, address } = file();
    chmodSync(path, 0o640);
    const [{ ino }, table] = [statSync(path), await editing(address)];
    await table.update(2, { AMOUNT: '-7' });
    expect([hexIn(path), statSync(path).ino === ino, statSync(path).mode & 0o777]).toEqual([
      BYTES.replace('BEEF0000', 'BEEF007D'),
      false,
      0o640,
    ]);
    await table.update(1, { N: '5' });
    expect(hexIn(path)).toBe('C10000DEAD123FF0C5' + 'C24040BEEF007D4040');
    expect(readdirSync(scratchPath('')).filter((name) => name.endsWith('.part'))).toEqual([]);
  });

  test('a deleted record comes back in its place with its own bytes, and a new one goes last', async () => {
    const { path, address } = file();
    const table = await editing(address);
    await table.remove(1);
    await table.insert({ NAME: 'C' });
    expect(hexIn(path)).toBe('C24040BEEF00004040' + 'C340404040000CF0C0');
    await table.restore(1);
    expect(hexIn(path)).toBe(`${BYTES}C340404040000CF0C0`);
  });

  test('a value that is changed back has its old bytes again', async () => {
    const { path, address } = file();
    const table = await editing(address);
    await table.update(1, { NAME: 'xyz', AMOUNT: '9' });
    await table.update(1, { NAME: 'A', AMOUNT: '123' });
    expect(hexIn(path)).toBe(BYTES);
  });

  test('what a field cannot hold is refused, by the editor and by SQL, and the file stays', async () => {
    const { path, address } = file();
    const table = await editing(address);
    await expect(table.update(1, { NAME: 'Ж' })).rejects.toThrow('NAME: cp037 has no character "Ж"');
    await expect(table.update(1, { AMOUNT: '1000' })).rejects.toThrow('needs more than 3 digits');
    expect(sql(address, 'UPDATE R SET AMOUNT = 0.5')).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/record 1: AMOUNT: "0.5" has more than 0 decimals/),
    });
    expect(sql(address, 'DROP TABLE R').stderr).toContain('DROP cannot be used');
    expect(runKinset(['sql', address, 'DELETE FROM R']).status).toBe(0);
    expect(hexIn(path)).toBe(BYTES);
  });

  test('a row that SQL puts in the place of a deleted one has nothing of that', () => {
    const { path, address } = file();
    expect(
      sql(
        address,
        "UPDATE R SET N = N + 1; DELETE FROM R WHERE NAME = 'B '; INSERT INTO R VALUES ('D', 1, 2)",
      ).status,
    ).toBe(0);
    expect(hexIn(path)).toBe('C10000DEAD123FF0C2' + 'C440404040001CF0C2');
  });

  test('a file that someone else has changed is not overwritten', async () => {
    const { path, address } = file();
    const { source, table } = await fileSource(address);
    const [{ values }] = await source.page({ table }, { range: {}, limit: 1 });
    await source.atomically(() => source.delete(table, values));
    writeFileSync(path, hex(BYTES.replace('C1', 'C9')));
    await expect(source.commit()).rejects.toThrow('was changed by someone else');
    expect([hexIn(path).slice(0, 2), source.hasUncommitted]).toEqual(['C9', true]);
    await source.rollback();
    source.refreshCatalog();
    expect((await source.page({ table }, { range: {}, limit: 1 }))[0].values[0]).toBe('I');
  });

  test('a link stays a link, and a protected file is not changed', async () => {
    const { path } = file();
    symlinkSync(path, scratchPath('link.dat'));
    const address = described(scratchPath('link.dat'), { copybook, encoding: 'cp037' });
    await (await editing(address)).remove(2);
    expect([lstatSync(scratchPath('link.dat')).isSymbolicLink(), hexIn(path).length]).toEqual([true, 18]);
    chmodSync(path, 0o444);
    expect(sql(address, 'DELETE FROM R').stderr).toContain('read-only');
  });
});

test('a count moves the fields after it, and length words follow', async () => {
  const copybook = '01 R. 05 N PIC 9. 05 T PIC X OCCURS 3 DEPENDING ON N. 05 FILLER PIC X.';
  const path = dataWith(
    hex('00130000 00070000'),
    ebcdic('1a!'),
    hex('00080000'),
    ebcdic('2bc?'),
    hex('000A0000 00060000'),
    ebcdic('0.'),
  );
  const table = await editing(described(path, { copybook, encoding: 'cp037' }));
  await expect(table.update(1, { T_2: 'x' })).rejects.toThrow("T(2) is beyond its array's count");
  await table.update(1, { N: '2', T_2: 'x' });
  await table.remove(3);
  expect(readFileSync(path)).toEqual(
    Buffer.concat([hex('00140000 00080000'), ebcdic('2ax!'), hex('00080000'), ebcdic('2bc?')]),
  );
});

test('fields that share bytes follow each other', async () => {
  const table = await editing(
    described(dataWith('2024'), {
      copybook: '01 R. 05 A PIC X(4). 05 B REDEFINES A. 10 C PIC 99. 10 D PIC 99.',
    }),
  );
  expect((await table.update(1, { D: '7' })).slice(0, 3)).toEqual(['2007', '20', '7']);
  expect((await table.update(1, { A: 'xx09' })).slice(0, 3)).toEqual(['xx09', null, '9']);
});

test('a CSV keeps its title, quotes, line endings and encoding', async () => {
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const path = fileWith(
    utf16('Prices\r\nname;price;note\r\n"Tea";1,50;"x"\n\r\nMaté;2,00;y\r\nMilk;3,00;z'),
    'prices.csv',
  );
  const table = await editing(path);
  await table.update(1, { price: '10.25' });
  await table.update(2, { note: 'a;b' });
  await table.insert({ name: 'Ж' });
  expect(readFileSync(path)).toEqual(
    utf16('Prices\r\nname;price;note\r\n"Tea";10,25;"x"\n\r\nMaté;2,00;"a;b"\r\nMilk;3,00;z\r\nЖ;;\r\n'),
  );
});

test('a line of JSON keeps all but the member that changed', async () => {
  const path = fileWith('{ "n" : 1.50, "t": [1, 2] }\n{"b":true}\n', 'things.jsonl');
  expect(sql(path, 'UPDATE things SET n = 2.5').status).toBe(0);
  expect(readFileSync(path, 'utf8')).toBe('{ "n" : 2.50, "t": [1, 2] }\n{"b":true,"n":2.50}\n');
});

test('a dBASE file gets a delete mark, and its header counts a new record', async () => {
  const path = scratchPath('people.dbf');
  await converted(fileWith('name,born\nAnn,2001-02-03\nBob,\n', 'people.csv'), {
    format: 'dbase',
    output: path,
  });
  expect(
    sql(path, "DELETE FROM people WHERE name = 'Ann'; INSERT INTO people VALUES ('Cy', '1999-12-31')").status,
  ).toBe(0);
  const bytes = readFileSync(path);
  expect([bytes.readUInt32LE(4), bytes.toString('latin1', 97)]).toEqual([
    3,
    '*Ann20010203 Bob         Cy 19991231\x1a',
  ]);
});

test.skipIf(lacksPublicData)('a FoxPro file takes a NULL, and keeps its other bytes', async () => {
  const [original, path] = [publicPath('dbf/dbase_31.dbf'), scratchPath('products.dbf')];
  copyFileSync(original, path);
  chmodSync(path, 0o600);
  await (await editing(path)).update(2, { SUPPLIERID: null, UNITPRICE: '19.9900' });
  expect((await rowsOf(path))[1].slice(1, 6)).toEqual(['Chang', null, '1', '24 - 12 oz bottles', '19.9900']);
  const [old, now] = [readFileSync(original), readFileSync(path)];
  expect([...now.keys()].filter((at) => at > 3 && now[at] !== old[at]).length).toBeLessThan(6);
});

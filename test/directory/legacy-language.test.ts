import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { definitionSchema } from '../../src/directory/definition-schemas';
import { readLanguage } from '../../src/directory/transfer/read-language';
import { statementText } from '../../src/directory/transfer/write-language';
import { readLayout } from '../../src/sources/files/layouts/read-layout';
import { runKinset } from '../support/in-terminal';
import { lacksPublicData, publicPath } from '../support/databases';
import { dataWith, ebcdic, hex } from '../support/records';
import { fileWith } from '../support/subsets';

const plain = (value) => JSON.parse(JSON.stringify(value));

test('a legacy table that comes as a CREATE statement reads its file', () => {
  const file = dataWith(ebcdic('CH006'), hex('01299D FFFE F1F2'), ebcdic('XX001'), hex('00100C 0001 F0F0'));
  const statement = `CREATE LT SHOP.PRICE LANGUAGE C LEGTYPE D LEGDSN ${file} SBCS_CCSID 37 CRIT //ITEM LIKE 'CH%'//
  FIELD (PRICE-RECORD TYPE LTTYPE_GROUP LEVEL 1 LENGTH 12)
  FIELD (ITEM-ID TYPE CHAR LEVEL 5 LENGTH 5 COLNAME ITEM)
  FIELD (IS-SPECIAL TYPE LTTYPE_VALUE LEVEL 88 LENGTH 0)
  FIELD (PRICE TYPE DECIMAL LEVEL 5 LENGTH 3 PRECISION 5 SCALE 2 SIGNED Y PICTURE //S9(3)V99//)
  FIELD (STOCK TYPE SHORT LEVEL 5 LENGTH 2)
  FIELD (GRADE TYPE LTTYPE_NUM LEVEL 5 LENGTH 1 PRECISION 1 SIGNED N OCCURSTO 2);`;
  expect(runKinset(['definitions', 'import', fileWith(statement)]).status).toBe(0);
  expect(runKinset(['convert', 'SHOP.PRICE', '--to', 'csv']).stdout).toBe(
    'ITEM,PRICE,STOCK,GRADE_1,GRADE_2\r\nCH006,-12.99,-2,1,2\r\n',
  );
});

test.each([
  ['FIELD (A TYPE ROWID LEVEL 1 LENGTH 4)', 'line 2: A has the unknown TYPE ROWID'],
  ['FIELD (A TYPE FLOAT LEVEL 1 LENGTH 3)', 'line 1: A needs a length of 4 or 8'],
  ['FIELD (A TYPE CHAR LEVEL 1 LENGTH 3 MORE //{//)', 'line 2: What follows MORE is not JSON'],
])('%s is refused', (field, message) => {
  expect(runKinset(['definitions', 'import', fileWith(`CREATE LT BAD\n ${field};`)]).stderr).toContain(
    message,
  );
});

test('IMS definitions come back word for word', () => {
  const group = 'DDGROUP (DDNAME D1 DSNAME P.HR.D1 SEGMENT ( SEGNAME DEPT ) VOLUME ( V1 , V2 ))';
  const text = `CREATE ED HR OWNER OPS DBDLIB1 P.DBDLIB IMSID IM1;\nCREATE RD HR.DEPTDB PSBNAME HRP PCBNBR 1 ${group};`;
  const written = readLanguage(text).map(({ definition }) => statementText(definition).replace(/\s+/g, ' '));
  expect(written).toEqual([
    'CREATE ED HR SECURITY PUBLIC OWNER OPS DBDLIB1 P.DBDLIB IMSID IM1; ',
    `CREATE RD HR.DEPTDB SECURITY PUBLIC PSBNAME HRP PCBNBR 1 ${group}; `,
  ]);
});

test.skipIf(lacksPublicData)('each public copybook survives the CREATE form', () => {
  const paths = ['cobrix', 'carddemo/copybooks'].flatMap((folder) =>
    readdirSync(publicPath(folder)).flatMap((name) =>
      /\.(cob|cpy)$/.test(name) ? publicPath(`${folder}/${name}`) : [],
    ),
  );
  expect(paths.length).toBeGreaterThan(20);
  for (const path of paths) {
    const reading = { encoding: 'cp037', framing: 'rdw' };
    const definition = definitionSchema.parse({
      kind: 'legacy',
      name: 'A.B',
      reading,
      fields: readLayout([path]).fields,
    });
    expect(plain(readLanguage(statementText(definition))), path).toEqual(plain([{ line: 1, definition }]));
  }
});

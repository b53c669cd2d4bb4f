import { copyFileSync, existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { zeroFilled } from '../../core/calendar';
import { fileError } from '../../core/errors';
import { shippedPath } from '../../core/locations';
import { directoryPath } from '../../directory/database';
import { findDefinition, saveDefinition } from '../../directory/definitions';
import { shapeOf } from '../../sources/files/fixed/fixed-file';
import { readLayout } from '../../sources/files/layouts/read-layout';
import { newLegacyTable } from '../legacy/define';
import { installSampleControls, type Refund } from './sample-controls';

const [FOLDER, NAME, RETURNS] = ['sample-files', 'SAMPLE.RETURNS', 120];
const REMARKS = { D: 'Case was cracked', W: 'Ordered another title', L: 'Came after the weekend' };

export const sampleFile = (name: string): string => join(dirname(directoryPath()), FOLDER, name);

/** Gives the sample a mainframe file in EBCDIC, with its copybook, its legacy table and a conversion job. */
export function installSampleFiles(): void {
  const { fields } = readLayout([shippedPath('profiles', FOLDER, 'returns.cpy')]);
  const reading = { encoding: 'cp037', framing: 'fixed' } as const;
  const [shape, reasons] = [shapeOf({ fields }, reading), Object.entries(REMARKS)];
  const refunds: Refund[] = [];
  const records = Array.from({ length: RETURNS }, (_, index) => {
    const [quantity, [reason, remark] = []] = [
      1 + (index % 4),
      reasons[((index * index) % 5) % reasons.length],
    ];
    const cents = quantity * (899 + ((index * 37) % 20) * 100);
    const date = [2024 + Math.floor(index / 60), 1 + (Math.floor(index / 5) % 12), 1 + (index % 5) * 6].map(
      BigInt,
    );
    refunds.push({ id: 500_001 + index, customer: zeroFilled(1 + (index % 50), 5), cents });
    return shape.encode([
      BigInt(500_001 + index),
      zeroFilled(1 + (index % 50), 5),
      ...date,
      BigInt(quantity),
      `${Math.floor(cents / 100)}.${zeroFilled(cents % 100, 2)}`,
      reason,
      remark,
    ]);
  });
  try {
    mkdirSync(sampleFile(''), { recursive: true });
    for (const name of ['returns.cpy', 'returns.job', 'orders.cbl'])
      if (!existsSync(sampleFile(name)))
        copyFileSync(shippedPath('profiles', FOLDER, name), sampleFile(name));
    if (!existsSync(sampleFile('returns.dat')))
      writeFileSync(sampleFile('returns.dat'), Buffer.concat(records));
  } catch (error) {
    throw fileError('write', sampleFile(''), error);
  }
  installSampleControls(refunds, sampleFile('refunds.rpt'));
  if (findDefinition('legacy', NAME)) return;
  const description = 'Returned items, in a mainframe file';
  saveDefinition({
    ...newLegacyTable(NAME),
    description,
    file: join(FOLDER, 'returns.dat'),
    beside: 'sample.sqlite, tutorial.sqlite',
    reading,
    fields,
  });
}

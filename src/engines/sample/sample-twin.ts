import { copyFileSync, existsSync, renameSync } from 'node:fs';
import Database from 'better-sqlite3';
import { compareSchema } from '../../directory/compare-schema';
import { findDefinition, saveDefinition } from '../../directory/definitions';
import { sampleFile } from './sample-files';

const NAME = 'SAMPLE.CHANGES';

const CHANGES = `
  UPDATE DETAILS SET ITEM_QUANTITY = ITEM_QUANTITY + 1 WHERE (ORDER_ID, ITEM_ID) =
    (SELECT ORDER_ID, ITEM_ID FROM DETAILS JOIN ORDERS USING (ORDER_ID) ORDER BY CUST_ID, ORDER_ID, ITEM_ID LIMIT 1);
  UPDATE CUSTOMERS SET PHONE_NUMBER = '5550100' WHERE CUST_ID = '00007';
  DELETE FROM DETAILS WHERE ORDER_ID = (SELECT max(ORDER_ID) FROM ORDERS);
  DELETE FROM ORDERS WHERE ORDER_ID = (SELECT max(ORDER_ID) FROM ORDERS)`;

/** Gives the sample an earlier state of itself, and a definition that compares the open database with that. */
export function installSampleTwin(sample: string): void {
  const path = sampleFile('yesterday.sqlite');
  if (!existsSync(path)) {
    const unfinished = `${path}.${process.pid}.part`;
    copyFileSync(sample, unfinished);
    new Database(unfinished).exec(CHANGES).close();
    renameSync(unfinished, path);
  }
  const definition = {
    kind: 'compare',
    name: NAME,
    description: 'The sample with its state of yesterday',
    source2: { open: path },
  };
  if (!findDefinition('compare', NAME)) saveDefinition(compareSchema.parse(definition), { replaces: 'any' });
}

import { existsSync, writeFileSync } from 'node:fs';
import { cycleId } from '../../core/cycle-id';
import { digitsOf } from '../../core/exact';
import { shippedPath } from '../../core/locations';
import { readTextFile } from '../../core/text-file';
import { writing } from '../../directory/database';
import { fullName } from '../../directory/definition-schemas';
import { findDefinition, saveDefinition } from '../../directory/definitions';
import { changeHistory, findEntity } from '../../directory/history';
import { readYamlForm } from '../../directory/transfer/yaml-form';
import { printedDate } from '../reconcile/printed-values';

const [ENTITY, EARLIER_CYCLES] = [
  'SAMPLE.REFUNDS',
  [20250701, 20250801, 20250901, 20251001, 20251101, 20251201],
];
/** Where the bank's report is wrong, in cents. */
const SLIPS: Record<string, number> = { '00007': -900, '00023': 1, '00041': 4500 };

export interface Refund {
  id: number;
  customer: string;
  cents: number;
}

const amountOf = (cents: number): string => digitsOf({ units: BigInt(cents), scale: 2 });

function bankReport(customers: readonly string[], refunds: readonly Refund[]): string {
  const paid = customers.map((customer) => [
    `CUSTOMER ${customer}`,
    ...refunds
      .filter((each) => each.customer === customer)
      .map(
        ({ id, cents }, at) =>
          `    PAID  ${id}  ${amountOf(cents + (at === 0 ? (SLIPS[customer] ?? 0) : 0)).padStart(10)}`,
      ),
  ]);
  return ['REFUNDS SETTLED BY THE BANK', '', ...paid.flat(), '', 'END OF REPORT', ''].join('\n');
}

/** Gives the sample a printed report to reconcile its returns with, half a year of history, and two controlled steps. */
export function installSampleControls(refunds: readonly Refund[], reportPath: string): void {
  const customers = [...new Set(refunds.map(({ customer }) => customer))];
  if (!existsSync(reportPath)) writeFileSync(reportPath, bankReport(customers, refunds));
  const path = shippedPath('profiles', 'sample-controls.yaml');
  writing(() => {
    // They are not imported, since their paths count from the directory.
    for (const each of readYamlForm(path, readTextFile(path)))
      if ('definition' in each && !findDefinition(each.definition.kind, fullName(each.definition)))
        saveDefinition(each.definition);
    if (findEntity(ENTITY)) return;
    changeHistory(
      { name: ENTITY, revision: 0, key: ['customer'], items: { refunded: 'amount', paid: 'amount' } },
      (writer) => {
        for (const [month, cycle] of EARLIER_CYCLES.entries()) {
          for (const [at, key] of customers.entries()) {
            const [amount, ran] = [
              amountOf(4000 + month * 700 + (((at + 3) * (month + 2) ** 2 * 2749) % 6000)),
              `${printedDate(String(cycle), 'YMD') ?? ''} 02:00:00`,
            ];
            writer.put({
              key,
              cycle: cycleId(cycle),
              items: { refunded: amount, paid: amount },
              note: '',
              job: ENTITY,
              code: 0,
              firstRun: ran,
              lastRun: ran,
              reruns: 0,
              isAdjusted: false,
            });
          }
        }
      },
    );
  });
}

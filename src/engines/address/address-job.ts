import { KinsetError } from '../../core/errors';
import { flagName } from '../../core/file-address';
import { textToBytes } from '../../core/raw-text';
import { pause, type Task } from '../../core/task';
import type { Row } from '../../core/value';
import { counted, figureLines, grouped, listed, localTimestamp } from '../../core/wording';
import type { Source } from '../../sources/source';
import { convertInput } from '../convert/convert-input';
import type { Outcome } from '../jobs/processes';
import { readingNotes } from '../legacy/reading-notes';
import { limitsSchema } from '../records/input-limits';
import { rowFormat } from '../text-formats/row-format';
import { AddressColumns, withUsualColumns } from './address-columns';
import type { AddressSettings } from './address-settings';
import { AddressChecker, type AddressResults } from './checker';
import { ADDRESS_LIMITS } from './reasons';
import { PostalData } from './reference';

const STATUSES = { confirmed: '1', corrected: '2', indeterminate: '3', multiple: '6' };

type Counts = Record<keyof typeof STATUSES | 'records', number>;

export interface AddressReport extends Counts {
  countries: Record<string, Counts & { category: string }>;
  reasons: Record<string, number>;
  settings: AddressSettings;
  output: string | null;
  findings: string[];
  warnings: string[];
}

const noAddresses = (): Counts => ({ records: 0, confirmed: 0, corrected: 0, indeterminate: 0, multiple: 0 });
const NAMES = new Map(Object.entries(STATUSES).map(([name, status]) => [status, name as keyof Counts]));

function count(
  report: AddressReport,
  { iso = '??', status = '', category = '', reasonText }: AddressResults,
): void {
  const own = (report.countries[iso] ??= { ...noAddresses(), category });
  for (const counts of [report, own])
    for (const name of ['records', NAMES.get(status) ?? 'indeterminate'] as const) counts[name]++;
  if (reasonText) report.reasons[reasonText] = (report.reasons[reasonText] ?? 0) + 1;
}

/** Hands on the rows of a table with their results, as bytes. */
export async function checkAddresses(
  source: Source,
  given: AddressSettings,
  { write, log }: { write: (bytes: Uint8Array) => void; log: (text: string) => void },
  task: Task,
): Promise<AddressReport> {
  const { tables, ...input } = await convertInput(
    source,
    { table: given.table, where: given.where, limits: limitsSchema.parse(given), format: 'csv' },
    task,
  );
  const [table, other] = tables;
  if (!table || other)
    throw new KinsetError(`Say which table of ${source.name} has the addresses (--table).`, {
      field: 'table',
    });
  const settings = withUsualColumns(given, table.columns);
  if ((settings.country ?? settings.defaultCountry) === undefined && !settings.seek?.includes('country'))
    throw new KinsetError('Name the column of the country, or give a default (--default-country).', {
      field: 'defaultCountry',
    });
  const [columns, data] = [new AddressColumns(table.columns, settings), new PostalData()];
  const report: AddressReport = {
    ...noAddresses(),
    countries: {},
    reasons: {},
    settings,
    output: null,
    findings: [],
    warnings: [],
  };
  let lost = 0;
  const put = (text: string): void =>
    write(
      settings.diacritics === 'latin1'
        ? Buffer.from(
            text.replace(/[^\0-\xff]/gu, () => (lost++, '?')),
            'latin1',
          )
        : textToBytes(text),
    );
  try {
    const checker = new AddressChecker(
      data,
      settings,
      (settings.state ?? settings.cityState ?? settings.lastLine ?? settings.block) !== undefined,
    );
    const { header, line } = rowFormat(settings.to ?? 'csv', columns.output);
    const lineOf = (row: Row): string => {
      const checked = checker.check(columns.read(row), columns.isConfirmed(row));
      count(report, checked.results);
      if (report.records % (settings.logEvery ?? Infinity) === 0)
        log(
          `${localTimestamp().slice(11, 19)} ${counted(report.records, 'address', 'addresses')}, ${grouped(report.confirmed + report.corrected)} matched.`,
        );
      return line(columns.posted(row, checked));
    };
    put(header);
    for await (const rows of input.rows(table)) {
      put(rows.map(lineOf).join(''));
      await pause(task, 'Checking addresses', report.records);
    }
  } finally {
    data.close();
  }
  const [notes, unloaded] = [
    await readingNotes(source, [table]),
    Object.keys(report.countries).filter((iso) => report.countries[iso]?.category === 'C'),
  ];
  report.findings.push(
    ...notes.findings,
    ...(lost > 0 ? [`ISO 8859-1 lacks ${counted(lost, 'character')}, for which ? stands.`] : []),
  );
  report.warnings.push(
    ...notes.warnings,
    ...(unloaded.length > 0
      ? [
          `No postal data is loaded for ${listed(unloaded.sort())}, so only the format of their codes was checked.`,
        ]
      : []),
  );
  return report;
}

export function addressOutcome(report: AddressReport): Outcome {
  const { records, confirmed, corrected, countries, reasons, settings, output, findings, warnings } = report;
  const figures = (name: string, counts: Counts): string[] => [
    name,
    ...(['records', ...NAMES.values()] as const).map((each) => grouped(counts[each])),
  ];
  const perCountry = Object.entries(settings.statistics ? countries : {})
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([iso, counts]) => figures(`${iso} ${counts.category}`, counts));
  const shown = Object.entries(settings).flatMap(([name, value]) =>
    value && String(value) !== ''
      ? `${flagName(name)} ${[value]
          .flat()
          .join('+')
          .replace(/^true$/, 'yes')}`
      : [],
  );
  const unmatched = records - confirmed - corrected;
  return {
    state: unmatched + findings.length > 0 ? 'findings' : 'done',
    summary: `Checked ${counted(records, 'address', 'addresses')}: ${grouped(confirmed)} confirmed, ${grouped(corrected)} corrected, ${grouped(unmatched)} not matched.${output === null ? '' : ` Wrote ${output}.`}`,
    lines: [
      ...figureLines([
        ['Country', 'Records', 'Confirmed', 'Corrected', 'Indeterminate', 'Several'],
        ...perCountry,
        figures('All', report),
      ]),
      ...(unmatched > 0
        ? [
            '',
            ...figureLines([
              ['Not matched', 'Records'],
              ...Object.entries(reasons).map(([reason, own]) => [reason, grouped(own)]),
            ]),
          ]
        : []),
      ...['', `Settings: ${shown.join(', ')}.`, ...findings, ...warnings, ADDRESS_LIMITS],
    ],
    notes: [...findings, ...warnings],
    report,
  };
}

import { isNumeric, isTemporal, type ColumnType } from '../../../core/column-type';
import { blamingField, KinsetError } from '../../../core/errors';
import { dateLayout } from '../../../engines/mapping/aging/date-layout';
import { ruleTable } from '../../../engines/mapping/aging/rule-table';
import type { MapLine } from '../../../engines/mapping/column-map-draft';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { pick } from '../../dialog/list-panel';

/** Each is a field of the form, and a parameter of AGE. */
const SETTINGS = [
  'format',
  'output',
  'years',
  'months',
  'weeks',
  'days',
  'date',
  'rule',
  'occurrences',
  'table',
  'pivot',
];
const USUAL_FORMATS = [
  'YYYYMMDD',
  'YYYY*MM*DD',
  'YYMMDD',
  'YY*MM*DD',
  'MMDDYYYY',
  'MM*DD*YYYY',
  'MMDDYY',
  'MM*DD*YY',
  'DDMMYYYY',
  'DD*MM*YYYY',
  'DDMMYY',
  'DD*MM*YY',
  'DD*MMM*YYYY',
  'MMM*DD*YYYY',
  'YYYYDDD',
  'YYYMMDD',
  'YYMM',
  'MMYY',
];
const EXAMPLE = { date: { year: 2031, month: 12, day: 25 }, parts: {}, delimiters: [] };

function formatsFor(
  type: ColumnType | undefined,
  table: string | undefined,
): { name: string; meaning: string }[] {
  if (type && isTemporal(type)) return [{ name: 'DB2DATE', meaning: 'That of a date column' }];
  const formats = [
    ...USUAL_FORMATS.map((format) => [format, format]),
    ...Object.entries(ruleTable(table).formats),
  ];
  return formats.flatMap(([name = '', format = '']) => {
    const layout = dateLayout(format);
    const fits =
      layout.length <= (type?.length ?? type?.precision ?? Infinity) &&
      (layout.hasOnlyDigits || !type || !isNumeric(type));
    return fits ? { name, meaning: layout.write(EXAMPLE) } : [];
  });
}

/** Returns whether every * has been answered. */
async function chooseStarred(
  dialog: Dialog,
  fields: FormFields,
  type: ColumnType | undefined,
): Promise<boolean> {
  const table = fields.text('table') || undefined;
  for (const field of ['format', 'output', 'rule'].filter((each) => fields.text(each) === '*')) {
    const items = blamingField('table', () =>
      field === 'rule'
        ? Object.entries(ruleTable(table).rules).map(([name, { description = '' }]) => ({
            name,
            meaning: description,
          }))
        : formatsFor(type, table),
    );
    const [chosen] = await pick(dialog, 'maps/choices', {
      title: field === 'rule' ? 'Aging rules' : 'Date formats',
      items,
      cells: (item) => item,
    });
    if (!chosen) return false;
    fields.set(field, chosen.name);
  }
  return true;
}

/** Gives the AGE entry that the user's answers come to. */
export function agingForm(
  dialog: Dialog,
  { name, text, column }: MapLine,
  source: string,
  check: (entry: string) => Promise<MapLine['problem']>,
): Promise<string | undefined> {
  const [, propagates, aged = source, given = ''] =
    /^(PROP\s*\(\s*)?AGE\s*\(\s*("[^"]*"|[^\s,)]+)(.*)/is.exec(text) ?? [];
  const valueOf = (setting: string): string =>
    new RegExp(`\\b${setting}\\s*=\\s*'?([^',)]*)`, 'i').exec(given)?.[1]?.trim() ?? '';
  return showForm(dialog, 'maps/aging', {
    title: `Aging of ${name}`,
    values: {
      ...Object.fromEntries(SETTINGS.map((setting) => [setting, valueOf(setting)])),
      column: aged,
      propagates: propagates !== undefined,
    },
    startsIn: column && isTemporal(column.type) ? 'years' : 'format',
    async submit(fields) {
      if (!(await chooseStarred(dialog, fields, column?.type))) return undefined;
      const parts = SETTINGS.filter((setting) => fields.text(setting) !== '').map((setting) => {
        const value = fields.text(setting);
        return `, ${setting.toUpperCase()}=${/^[\w+-]+$/.test(value) ? value : `'${value.replaceAll("'", "''")}'`}`;
      });
      const age = `AGE(${fields.text('column')}${parts.join('')})`;
      const entry = fields.isOn('propagates') ? `PROP(${age})` : age;
      const problem = await check(entry);
      if (!problem) return entry;
      const field = [...entry.matchAll(/, (\w+)=/g)]
        .findLast(({ index }) => index < problem.at)?.[1]
        ?.toLowerCase();
      throw new KinsetError(problem.problem, {
        field:
          field ??
          (/format/.test(problem.problem) ? 'format' : /rule/i.test(problem.problem) ? 'rule' : 'column'),
      });
    },
  });
}

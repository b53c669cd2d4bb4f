import { blamingField, inField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import type { ReportSettings, RowKind } from '../../../engines/compare/compare-request';
import {
  checkReport,
  reportText,
  tablesNamed,
  writeReport,
} from '../../../engines/compare/reports/write-report';
import { ComparisonFile } from '../../../sources/comparison/comparison-file';
import type { Span } from '../../dialog/canvas';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { TextPanel } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';

const FORMATS = { C: 'column', D: 'side-diff', A: 'side-all', X: 'csv' } as const;
const TYPES = { B: 'both', S: 'summary', D: 'detail' } as const;
const KINDS: Record<string, RowKind> = {
  D: 'direct',
  R: 'related',
  U: 'unmatched',
  O: 'orphan',
  P: 'duplicate',
  E: 'equal',
  N: 'unused',
};
const MOST_ON_SCREEN = 200_000;

function settingsFrom(fields: FormFields, csv: ReportSettings['csv']): ReportSettings {
  const format = Object.entries(FORMATS).find(([letter]) => letter === fields.text('format'))?.[1];
  const letters = Array.from(fields.text('rows').toUpperCase().replace(/[\s,]/g, ''));
  const kindOf = (letter: string): RowKind | undefined => KINDS[letter];
  if (!letters.every(kindOf))
    throw new KinsetError('Type some of the letters D, R, U, O, P, E and N. F1 explains them.', {
      field: 'rows',
    });
  return {
    ...{ format, type: Object.entries(TYPES).find(([letter]) => letter === fields.text('type'))?.[1] },
    ...{ table: fields.text('table') || undefined, rows: letters.flatMap((letter) => kindOf(letter) ?? []) },
    ...{
      lines: fields.number('lines'),
      extend: fields.isOn('extend'),
      csv: format === 'csv' ? csv : undefined,
    },
  };
}

export async function reportForm(workspace: Workspace, path: string | undefined, table = ''): Promise<void> {
  const { dialog } = workspace;
  let csv: NonNullable<ReportSettings['csv']> = { header: true };
  const onScreen = (file: ComparisonFile, settings: ReportSettings): Promise<undefined> => {
    const { tables } = file.comparison;
    let text = '';
    for (const piece of reportText(
      file,
      settings.table ? tablesNamed(tables, settings.table) : tables,
      { ...settings, lines: 0, width: (dialog.stack.at(-1)?.size.width ?? 80) - 2 },
      file.path,
    ))
      if ((text += piece).length > MOST_ON_SCREEN) break;
    if (text.length > MOST_ON_SCREEN) dialog.warn('This is only its start. A file gets all of it.');
    return dialog.show(
      new TextPanel(dialog, 'compare/report-text', () =>
        text.split(/\r?\n/).map((line): Span[] => [[line, 'text']]),
      ),
    );
  };
  await showForm(dialog, 'compare/report', {
    values: { source: path, table },
    async submit(fields) {
      const file = blamingField('source', () => new ComparisonFile(typedPath(fields.text('source'))));
      try {
        const [settings, output] = [settingsFrom(fields, csv), fields.text('output')];
        blamingField('table', () => checkReport(settings, file.comparison.tables));
        if (output === '') return await onScreen(file, settings);
        const isSplit = settings.format === 'csv' && output.includes('$table');
        const files = file.comparison.tables.map(
          ({ labels: [label] }) =>
            [label, typedPath(output.replaceAll('$table', label.replaceAll('/', '_')))] as const,
        );
        await writeReport(
          file.path,
          { ...settings, ...(isSplit ? { files: Object.fromEntries(files) } : { file: typedPath(output) }) },
          { replace: fields.isOn('replace'), print: () => undefined, name: file.path },
        ).catch((error: unknown) => {
          throw inField('output', error);
        });
        dialog.say(`The report is in ${typedPath(output)}.`);
        return undefined;
      } finally {
        file.close();
      }
    },
    handlers: () => ({
      async CSV() {
        const given = await showForm(dialog, 'compare/csv', {
          values: csv,
          submit({ all }) {
            const settings = Object.fromEntries(Object.entries(all).filter(([, value]) => value !== ''));
            checkReport({ format: 'csv', csv: settings }, []);
            return settings;
          },
        });
        csv = given ?? csv;
      },
    }),
  });
}

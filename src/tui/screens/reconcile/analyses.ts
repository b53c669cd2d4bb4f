import { grouped } from '../../../core/wording';
import { definitionNamed } from '../../../directory/definitions';
import { entities } from '../../../directory/history';
import type { Analysis } from '../../../directory/reconciliation-schema';
import { Analyser } from '../../../engines/reconcile/history/analysis';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { showListing } from '../../dialog/listing-panel';
import { partsList, type PartsOptions } from '../parts/parts-editor';

const MOST_LINES = 50_000;

async function analysisForm(dialog: Dialog, name: string): Promise<void> {
  await showForm(dialog, 'reconcile/analyse', {
    title: `Run ${name}`,
    startsIn: 'cycle',
    submit(fields) {
      const [analyser, lines] = [
        new Analyser(definitionNamed('analysis', name).definition),
        new Array<string>(),
      ];
      const given = {
        cycle: fields.text('cycle'),
        from: fields.text('from'),
        through: fields.text('through'),
      };
      for (const line of analyser.lines(given)) if (lines.push(line) === MOST_LINES) break;
      if (lines.length === MOST_LINES)
        dialog.warn(`These are its first ${grouped(MOST_LINES)} lines. OUTPUT writes all.`);
      return showListing(dialog, name, lines, function* () {
        for (const line of analyser.lines(given)) yield `${line}\n`;
      });
    },
  });
}

export function analysisList(dialog: Dialog): Promise<void> {
  const options: PartsOptions<Analysis> = {
    id: 'reconcile/analysis',
    kinds: [
      { word: 'Level', list: 'levels', form: 'reconcile/analysis-level' },
      {
        word: 'Column',
        list: 'columns',
        form: 'reconcile/analysis-column',
        lists: ['average', 'percentage', 'variance', 'deviation'],
      },
      { word: 'Rule', list: 'rules', form: 'reconcile/analysis-rule' },
    ],
    settings: { form: 'reconcile/analysis-settings', lists: ['items'] },
    handlers: (editor) => ({
      RUN: async () => ((await editor.save()) ? analysisForm(dialog, editor.definition.name) : undefined),
    }),
  };
  return partsList(
    dialog,
    'analysis',
    { entity: entities()[0]?.name ?? '', cycles: 3, levels: [{}] },
    options,
    (name) => analysisForm(dialog, name),
  );
}

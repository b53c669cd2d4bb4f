import { inField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { matchesPattern } from '../../../core/names';
import { fullName, KIND_NAMES, KINDS, type Kind } from '../../../directory/definition-schemas';
import { mayUse, storedDefinitions } from '../../../directory/definitions';
import {
  countsText,
  exportDefinitions,
  fittingForm,
  importDefinitions,
  importLines,
  withSubordinates,
} from '../../../engines/definitions/transfer';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { confirm, TextPanel } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';

const KIND_CODES: Record<string, Kind> = {
  PK: 'key',
  REL: 'relationship',
  AD: 'access',
  CM: 'column-map',
  TM: 'table-map',
  LT: 'legacy',
  CD: 'compare',
  AC: 'collection',
  RJ: 'reconciliation',
  HA: 'analysis',
  CT: 'cycle-table',
  ST: 'step',
  RT: 'record-tool',
  RP: 'report',
  PR: 'procedure',
  ACM: 'catalog-map',
};
const EXISTING = { N: 'refuse', A: 'append', R: 'replace' } as const;

const kindsIn = (fields: FormFields): Kind[] =>
  KINDS.filter((kind) => (KIND_CODES[fields.text('kind')] ?? kind) === kind);

function showReport(dialog: Dialog, title: string, lines: readonly string[]): Promise<undefined> {
  return dialog.show(new TextPanel(dialog, 'definitions/report', lines.join('\n'), { title }));
}

export async function exportForm(dialog: Dialog, chosen?: { kind: Kind; names: string }): Promise<void> {
  await showForm(dialog, 'definitions/export', {
    values: chosen
      ? {
          kind: Object.keys(KIND_CODES).find((code) => KIND_CODES[code] === chosen.kind),
          names: chosen.names,
        }
      : {},
    async submit(fields) {
      const stored = kindsIn(fields).flatMap((kind) => storedDefinitions(kind));
      const form = fields.text('form') === 'C' ? 'create' : 'yaml';
      const { named, note } = fittingForm(
        stored
          .filter(({ name, definition }) => mayUse(definition) && matchesPattern(name, fields.text('names')))
          .map(({ definition }) => definition),
        form,
      );
      if (named.length === 0) throw new KinsetError('No definition matches.', { field: 'names' });
      const deletes = fields.isOn('delete');
      if (
        deletes &&
        !(await confirm(
          dialog,
          'Delete them afterwards?',
          `Once exported, ${countsText(named)} will leave the directory.`,
        ))
      )
        return undefined;
      const [definitions, path] = [
        fields.isOn('subordinates') ? withSubordinates(named) : named,
        typedPath(fields.text('path')),
      ];
      const existing = EXISTING[fields.text('existing') as keyof typeof EXISTING];
      await exportDefinitions({
        definitions,
        path,
        existing,
        form,
        toDelete: deletes ? named : [],
      }).catch((error: unknown) => {
        throw inField('path', error);
      });
      if (note) dialog.warn(`${note} The others are in ${path}.`);
      else dialog.say(`Exported ${countsText(definitions)} to ${path}.`);
      await showReport(
        dialog,
        'Exported',
        definitions.map(
          (each) =>
            `${KIND_NAMES[each.kind]} ${fullName(each)}${deletes && named.includes(each) ? ', deleted' : ''}`,
        ),
      );
      return true;
    },
  });
}

export async function importForm(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  await showForm(dialog, 'definitions/import', {
    async submit(fields) {
      const request = {
        path: typedPath(fields.text('path')),
        kinds: kindsIn(fields),
        overwrite: fields.isOn('overwrite'),
        goesOn: fields.isOn('goesOn'),
        genericRelationships: fields.isOn('genericRelationships'),
        genericKeys: fields.text('genericKeys') || undefined,
        owner: fields.text('owner') || 'me',
        catalog: workspace.target && (await workspace.source.catalog()),
      };
      let lines;
      try {
        lines = importLines(importDefinitions(request));
      } catch (error) {
        throw inField('path', error);
      }
      dialog.say(lines.at(-1) ?? '');
      await showReport(dialog, 'Imported', lines.slice(0, -2));
      return true;
    },
  });
}

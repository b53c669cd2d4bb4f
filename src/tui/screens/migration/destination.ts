import { blamingField, inField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { matchesPattern } from '../../../core/names';
import { savedConnections } from '../../../directory/connections';
import { passwordOf, storableTarget, type Target } from '../../../engines/connections/connections';
import { openDestination } from '../../../engines/connections/destination';
import { ExtractFile } from '../../../sources/extract/extract-file';
import type { Source } from '../../../sources/source';
import type { FormFields } from '../../dialog/form-fields';
import { pick } from '../../dialog/list-panel';
import { wantsList } from '../definitions/choosing';
import type { Workspace } from '../workspace/workspace';

// The fields that the insert and create panels share: a file, and the database that it goes to.

export async function destinationIn({ dialog }: Workspace, fields: FormFields): Promise<Target | undefined> {
  const typed = fields.text('destination');
  if (!typed.includes('/') && wantsList(dialog, typed)) {
    const items = savedConnections().filter(({ name }) => matchesPattern(name, typed));
    if (items.length === 0)
      throw new KinsetError('Name the destination: a SQLite file, a URL or a saved connection.', {
        field: 'destination',
      });
    const [chosen] = await pick(dialog, 'connections/choose', {
      items,
      cells: ({ name, address, schema = '', production }) => ({
        name,
        address,
        schema,
        production: production ? 'PRODUCTION' : '',
      }),
    });
    if (!chosen) return undefined;
    fields.set('destination', chosen.name);
  }
  return blamingField('destination', () =>
    storableTarget({ address: fields.text('destination'), schema: fields.text('schema') || undefined }),
  );
}

/** Opens both for some work. A password that was typed into the URL does not stay on the panel, or in the profile. */
export async function withFileAndDestination<T>(
  workspace: Workspace,
  fields: FormFields,
  target: Target,
  how: Parameters<typeof openDestination>[2],
  work: (file: ExtractFile, source: Source, obstacle: string | undefined) => Promise<T>,
): Promise<T> {
  const password = passwordOf(fields.text('destination'));
  if (fields.text('destination').includes('://')) fields.set('destination', target.address);
  workspace.recent.destination = target.address;
  const file = blamingField('file', () => new ExtractFile(typedPath(fields.text('file'))));
  try {
    const allowProduction = fields.isOn('allowProduction');
    const { source, close, isProduction } = await openDestination(
      { ...target, allowProduction },
      { ...workspace.openOptions, password },
      how,
    ).catch((error: unknown) => {
      throw inField('destination', error);
    });
    const guard =
      isProduction && !allowProduction
        ? `${target.address} is marked as production. Y beside Allow production permits changes.`
        : undefined;
    return await work(file, source, workspace.openOptions.readOnlyReason ?? guard).finally(close);
  } finally {
    file.close();
  }
}

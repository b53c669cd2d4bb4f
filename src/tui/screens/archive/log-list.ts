import { basename } from 'node:path';
import type { LogEntry } from '../../../directory/archive-log';
import { logMatching, type LogFilter } from '../../../engines/archive/usage';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import type { Workspace } from '../workspace/workspace';

export async function logList({ dialog }: Workspace): Promise<void> {
  let filter: LogFilter = {};
  const list = new ListPanel<LogEntry>(dialog, 'archive/log', {
    items: logMatching(filter).reverse(),
    cells: ({ started, ended, use, user, mode, file, result }) => ({
      ...{ name: started.slice(0, 16), ended: ended?.slice(11, 16) ?? '', use, user, mode },
      ...{ file: basename(file), result: result ?? '' },
    }),
    handlers: (self) => ({
      async FILTER() {
        const submit = (fields: FormFields): LogFilter => {
          self.items = logMatching(fields.all).reverse();
          return fields.all;
        };
        filter =
          (await showForm(dialog, 'archive/log-filter', {
            startsIn: 'use',
            values: { ...filter },
            submit,
          })) ?? filter;
      },
    }),
  });
  await dialog.show(list);
}

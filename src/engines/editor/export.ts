import { writeTextFile } from '../../core/output-file';
import type { Task } from '../../core/task';
import { checkNotRead } from '../connections/own-files';
import { rowFormat, type TextFormat } from '../text-formats/row-format';
import type { Session } from './session';
import type { TableWindow } from './window';
import { rowsUpTo } from './window-rows';

export interface ExportRequest {
  path: string;
  format: TextFormat;
  replace: boolean;
}

/** Writes a window's rows and shown columns, as the database holds them now. Returns the number of rows. */
export async function exportWindow(
  session: Session,
  window: TableWindow,
  request: ExportRequest,
  task: Task,
): Promise<number> {
  if (window.table.file) checkNotRead(request.path, session.source.address, session.catalog.tables);
  const format = rowFormat(request.format, window.settings.shown);
  const query = session.queryFor(window, window.joinKey);
  const expected = window.lines.numbering.total;
  let rows = 0;
  async function* pieces(): AsyncGenerator<string> {
    yield format.header;
    for await (const batch of rowsUpTo(session.source, query, session.settings.fetchLimit, task.signal)) {
      task.progress(`Exporting ${window.table.label}`, (rows += batch.length), expected);
      yield batch.map(format.line).join('');
    }
  }
  await writeTextFile(request.path, pieces(), request.replace);
  return rows;
}

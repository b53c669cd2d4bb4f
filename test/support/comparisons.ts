import { unwatchedTask } from '../../src/core/task';
import { compareSchema } from '../../src/directory/compare-schema';
import { requestFor } from '../../src/engines/compare/definition';
import { runProcess } from '../../src/engines/jobs/processes';
import { connect, scratchPath } from './databases';

let lastNumber = 0;

/**
 * Compares two sources. `settings` are those of a definition, and `first` has the first table's counts.
 * `lines` gives a table's lines as text: Chg, Src and the columns asked for.
 */
export async function compared(one, other, { source1, source2, ...settings } = {}, request = {}) {
  const output = scratchPath(`compared${++lastNumber}.kc`);
  const [password, otherPassword] = [one, other].map(({ path }) => URL.parse(path)?.password || undefined);
  const definition = compareSchema.parse({
    ...{ kind: 'compare', name: 'TEST', ...settings },
    ...{ source1: { open: one.path, ...source1 }, source2: { open: other.path, ...source2 } },
  });
  const { report, state } = await runProcess(
    requestFor(definition, { output, ...request }),
    { password, otherPassword },
    unwatchedTask(),
  );
  const lines = (table, columns, where = 'true') =>
    connect(output)
      .rows(`SELECT Chg, Src, ${columns} FROM "${table}" WHERE ${where}`)
      .map((line) => line.map(String).join(' ').trim());
  return {
    ...report,
    state,
    path: output,
    lines,
    first: report.tables[0],
    of: (name) => report.tables.find((table) => table.name === name),
  };
}

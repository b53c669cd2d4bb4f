import { KinsetError } from '../../core/errors';
import { parseFileAddress } from '../../core/file-address';
import { isSameFile } from '../../core/output-file';
import type { Table } from '../../core/table';

/** No output takes the place of a file that is being read, or of the layout that describes it. */
export function checkNotRead(
  output: string | undefined,
  address: string,
  tables: readonly Table[] = [],
): void {
  if (output === undefined) return;
  const { path, options } = parseFileAddress(address);
  const is = (other: string | undefined): boolean => other !== undefined && isSameFile(other, output);
  const role =
    is(path) || tables.some(({ file }) => is(file?.path))
      ? 'the source'
      : [...(options.layout ?? []), options.def].some(is) && "the source's layout";
  if (role) throw new KinsetError(`${output} is ${role}. Choose another name.`, { field: 'output' });
}

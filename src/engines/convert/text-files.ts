import { existsSync, mkdirSync, rmdirSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileError, KinsetError } from '../../core/errors';
import { checkOutputPath, checkTextOutput, OutputFile } from '../../core/output-file';
import { readTextFile } from '../../core/text-file';
import { counted } from '../../core/wording';
import { checkNotRead } from '../connections/own-files';
import { storedPath } from '../legacy/legacy-tables';
import { mixingWarning } from '../mapping/fingerprints';
import type { MapInput } from '../mapping/map-input';
import type { TablePlan } from '../mapping/table-plan';
import type { ConvertRequest } from './convert-request';

/** In a folder of masked files, the fingerprints of their keys. */
const KEYS_FILE = '.kinset-masking';

const EXTENSIONS: Record<string, string> = { fixed: 'dat', dbase: 'dbf' };

/** A table's name may have any character, and a file's may not. */
const fileName = (label: string): string =>
  label.replace(
    /^\.|[/\\%\p{Cc}]/gu,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`,
  );

/** Where each table's text goes. No file takes its name before all are whole. */
export class TextFiles {
  /** Nothing stands for standard output. */
  readonly paths = new Map<TablePlan, string | undefined>();
  private readonly folder: string | undefined;
  private readonly open = new Map<string, OutputFile>();
  private madeFolder = false;

  constructor(
    private readonly request: ConvertRequest,
    { catalog }: MapInput,
    tables: readonly TablePlan[],
  ) {
    const { output, format, table, combine, files = {}, replace = false, dryRun } = request;
    const own = new Map(Object.entries(files).map(([name, path]) => [catalog.table(name), path]));
    for (const { from, rule } of format === 'fixed' ? tables : [])
      if (rule?.legacy?.dsn && !own.has(from)) own.set(from, storedPath(rule.legacy.dsn));
    const stray = [...own.keys()].find((each) => !tables.some(({ from }) => from === each));
    if (stray) throw new KinsetError(`${stray.label} is given a file, but is not converted.`);
    const others = tables.filter(({ from }) => !own.has(from));
    const isFolder =
      output !== undefined && statSync(output, { throwIfNoEntry: false })?.isDirectory() === true;
    const isOneFile =
      combine === true || table !== undefined || (others.length === 1 && /\.\w+$/.test(output ?? '.any'));
    if (output === undefined && !isOneFile && others.length > 0 && !dryRun)
      throw new KinsetError(
        `There are ${counted(others.length, 'table')}. Name one (--table), or a folder for their files (-o).`,
        { field: 'output' },
      );
    this.folder = (isFolder || !isOneFile) && !combine && others.length > 0 ? output : undefined;
    if (this.folder !== undefined && !isFolder && existsSync(this.folder))
      throw new KinsetError(`${this.folder} is a file, and several tables need a folder.`, {
        field: 'output',
      });
    for (const plan of tables) {
      const path =
        own.get(plan.from) ??
        (this.folder === undefined
          ? output
          : join(this.folder, `${fileName(plan.to.label)}.${EXTENSIONS[format] ?? format}`));
      if (path !== undefined) checkTextOutput(path);
      checkNotRead(
        path,
        request.database.address,
        tables.map(({ from }) => from),
      );
      if (path !== undefined) checkOutputPath(path, replace);
      this.paths.set(plan, path);
    }
  }

  /** Tables with one path follow each other in its file. */
  fileFor(plan: TablePlan): OutputFile | undefined {
    const { folder, request } = this;
    const path = this.paths.get(plan);
    if (path === undefined) return undefined;
    if (dirname(path) === folder && !existsSync(folder)) {
      try {
        mkdirSync(folder, { mode: 0o700 });
      } catch (error) {
        throw fileError('create', folder, error);
      }
      this.madeFolder = true;
    }
    const file = this.open.get(path) ?? new OutputFile(path, request.replace ?? false);
    this.open.set(path, file);
    return file;
  }

  /** Other files, which are to take their names with these. */
  adopt(files: readonly OutputFile[]): void {
    for (const file of files) this.open.set(file.path, file);
  }

  /** Returns a warning if files that stay in the folder have another key. */
  finish(keys: readonly string[]): string[] {
    const { folder } = this;
    for (const file of this.open.values()) file.finish();
    this.madeFolder = false;
    if (folder === undefined || (keys.length === 0 && !existsSync(join(folder, KEYS_FILE)))) return [];
    const path = join(folder, KEYS_FILE);
    const marks = (existsSync(path) ? readTextFile(path).split('\n') : []).map((line) => ({
      key: line.slice(0, line.indexOf(' ')),
      name: line.slice(line.indexOf(' ') + 1),
    }));
    const kept = marks.filter(
      ({ key, name }) => key !== '' && !this.open.has(join(folder, name)) && existsSync(join(folder, name)),
    );
    const fresh = [...this.open.keys()]
      .filter((each) => dirname(each) === folder)
      .flatMap((each) => keys.map((key) => ({ key, name: each.slice(folder.length + 1) })));
    writeFileSync(path, [...kept, ...fresh].map(({ key, name }) => `${key} ${name}\n`).join(''), {
      mode: 0o600,
    });
    return mixingWarning(folder, [...new Set(kept.map(({ key }) => key))], keys);
  }

  discard(): void {
    for (const file of this.open.values()) file.discard();
    try {
      if (this.madeFolder && this.folder !== undefined) rmdirSync(this.folder);
    } catch {
      // Someone has put a file into it meanwhile.
    }
  }
}

import { resolve } from 'node:path';
import { KinsetError } from '../../core/errors';
import { STANDARD_INPUT } from '../../core/file-address';
import { named } from '../../core/names';
import { namesOf, type Column, type RecordStructure, type Table } from '../../core/table';
import { FileBytes } from './file-bytes';
import { describedColumns, openRecordFile, type FileDescription } from './file-description';
import { recordCriteria } from './record-criteria';
import { UNHEEDED, type RecordFile } from './record-file';
import { RecordTable } from './record-table';

/** One table in a record file. */
export interface TableSpec extends FileDescription {
  schema: string;
  name: string;
  /** A legacy table may have no file until it is used. */
  path: string | undefined;
  /** A WHERE clause that picks its records out of a file of several kinds. */
  criteria?: string | undefined;
  /** Its columns are those of its description, so its file is not opened before it is read. */
  isLegacy?: boolean | undefined;
  /** It is a legacy table that stands beside those of the source that was opened. */
  isGuest?: boolean | undefined;
  /** A file that is not there counts as empty. */
  mayBeMissing?: boolean | undefined;
}

const signature = (columns: readonly Column[]): string =>
  columns.map(({ name, type }) => `${name} ${type.kind}`).join();

/** A table's file, which is opened when it is first needed and again when someone else has changed it. */
export class FileTable {
  /** It goes up each time that the file is given up. */
  generation = 0;
  opened: RecordTable | undefined;
  private opening: Promise<RecordTable> | undefined;
  private described: Table | undefined;

  constructor(
    public spec: TableSpec,
    readonly label: string,
    private readonly set: FileSet,
  ) {}

  private tableOf(
    { columns, structure }: { columns: readonly Column[]; structure?: RecordStructure | undefined },
    file?: RecordFile,
  ): Table {
    const { schema, name, path, isGuest = false, isLegacy = false } = this.spec;
    const locator: Column = {
      name: named(columns, 'rowid').length > 0 ? '_rowid_' : 'rowid',
      ...{ index: columns.length, type: { kind: 'integer', declared: 'INTEGER' }, nullable: false },
    };
    return {
      ...{ schema, name, label: this.label, kind: 'table', columns, locator, identity: [locator] },
      ...{ primaryKey: [], indexes: [], constraints: [], triggers: [] },
      ...{
        file: { path, isGuest, isLegacy, structure },
        readOnlyReason: file?.bytes.readOnlyReason,
        caution: file?.caution,
      },
    };
  }

  async table(): Promise<Table> {
    if (this.described) return this.described;
    try {
      const file = this.spec.isLegacy ? undefined : (await this.records()).file;
      return (this.described = this.tableOf(file?.format ?? describedColumns(this.spec), file));
    } catch (error) {
      // Among several tables, one that cannot be read must not hide the others.
      if (!(error instanceof KinsetError) || this.set.tables.length === 1) throw error;
      return (this.described = { ...this.tableOf({ columns: [] }), unusableReason: error.message });
    }
  }

  records(): Promise<RecordTable> {
    this.opening ??= this.open().catch((error: unknown) => {
      this.opening = undefined;
      throw error;
    });
    return this.opening;
  }

  private async open(): Promise<RecordTable> {
    const { spec, label } = this;
    const { path, criteria = '' } = spec;
    if (path === undefined)
      throw new KinsetError(
        `The legacy table ${label} has no file. Give it one: DATASOURCE in option 6.6, or FILES where it is used.`,
      );
    const file = await openRecordFile(await this.set.bytesOf(path, spec.mayBeMissing), spec);
    const { format } = file;
    if (spec.isLegacy && signature(format.columns) !== signature(describedColumns(spec).columns)) {
      file.close?.();
      throw new KinsetError(`${file.bytes.name} does not have the columns of the legacy table ${label}.`, {
        detail: `It has ${namesOf(format.columns).join(', ')}.`,
      });
    }
    const picked = /^\s*(--.*\s*)*$/.test(criteria) ? undefined : recordCriteria(criteria, format.columns);
    return (this.opened = new RecordTable(
      file,
      spec,
      picked && ((record) => picked.test(format.decode(record, UNHEEDED, picked.needs))),
    ));
  }

  forget(): void {
    this.opened?.file.close?.();
    this.opening = this.opened = this.described = undefined;
    this.generation++;
  }
}

/** The tables of a source of files. Those in one file share its bytes, and so see the same version of it. */
export class FileSet {
  readonly tables: FileTable[];
  private readonly files = new Map<string, FileBytes>();

  constructor(
    specs: readonly TableSpec[],
    readonly defaultSchema: string,
  ) {
    const labelOf = ({ schema, name }: TableSpec): string =>
      schema === defaultSchema ? name : `${schema}.${name}`;
    this.tables = specs.map((spec) => new FileTable(spec, labelOf(spec), this));
  }

  of({ label }: Pick<Table, 'label'>): FileTable {
    const found = this.tables.find((each) => each.label === label);
    if (!found) throw new KinsetError(`${label} is not in a record file.`);
    return found;
  }

  async bytesOf(path: string, mayBeMissing?: boolean): Promise<FileBytes> {
    const key = path === STANDARD_INPUT ? path : resolve(path);
    const bytes = this.files.get(key) ?? (await FileBytes.open(key, mayBeMissing));
    this.files.set(key, bytes);
    return bytes;
  }

  /** Gives up each file that `isDue`, so that its tables open it anew. */
  forget(isDue: (bytes: FileBytes) => boolean): void {
    for (const [key, bytes] of this.files) {
      if (!isDue(bytes)) continue;
      for (const table of this.tables) if (table.opened?.file.bytes === bytes) table.forget();
      bytes.close();
      this.files.delete(key);
    }
  }
}

import { closeSync, existsSync, openSync, readdirSync, writeSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { KinsetError } from '../../core/errors';
import { OutputFile } from '../../core/output-file';
import { codePage } from '../../sources/files/code-pages';
import { END_OF_FILE, newHeader } from '../../sources/files/dbase/header';
import { FileBytes } from '../../sources/files/file-bytes';
import { openRecordFile, type FileDescription } from '../../sources/files/file-description';
import { FORMAT_FILES, readDefinitionFile, type FileType } from '../../sources/files/layouts/definition-file';
import { formatFileText } from '../../sources/files/layouts/format-file';
import { readLayoutText } from '../../sources/files/layouts/layout-text';
import type { RecordFile } from '../../sources/files/record-file';
import { Rewriter } from '../../sources/files/rewriter';
import { withExtension } from '../../sources/files/side-files';

const NO_DATA = /\.(def|fmt|ebc|dmt|cpg|dbt|fpt|job|cpy|pli|bak)$/i;

export type NewLayout = NonNullable<FileDescription['layout']>;

/** A file of a layout with no records yet, to which they can be added as to any other. */
export async function emptyFile(
  name: string,
  layout: NewLayout,
  reading: FileDescription['reading'],
  head: Buffer = Buffer.alloc(0),
): Promise<RecordFile> {
  if (reading.from !== 'dbase')
    return openRecordFile(FileBytes.of(name, head), {
      layout: { ...layout, topOffset: head.length },
      reading,
    });
  const header = newHeader(layout.fields, codePage(reading.encoding ?? 'windows-1252'), 0);
  return openRecordFile(FileBytes.of(name, Buffer.concat([header, Buffer.of(END_OF_FILE)])), { reading });
}

/** Writes a file's records, and then new ones. */
export class RecordOutput {
  readonly rewriter: Rewriter;
  added = 0;

  constructor(
    readonly file: RecordFile,
    private readonly target: OutputFile | ((bytes: Uint8Array) => void),
  ) {
    this.rewriter = new Rewriter(file, (bytes) =>
      target instanceof OutputFile ? target.append(bytes) : target(bytes),
    );
  }

  add(record: Buffer): void {
    this.rewriter.append(record);
    this.added++;
  }

  finish(): void {
    this.rewriter.finish();
    const head = this.file.head?.(this.added);
    if (!head || !(this.target instanceof OutputFile)) return;
    const descriptor = openSync(this.target.temporaryPath, 'r+');
    writeSync(descriptor, head, 0, head.length, 0);
    closeSync(descriptor);
  }
}

/** Another data file has the same base name, and so the same side files. */
function hasNamesake(path: string): boolean {
  const own = basename(path);
  return readdirSync(dirname(path)).some(
    (name) => name !== own && withExtension(name, '') === withExtension(own, '') && !NO_DATA.test(name),
  );
}

/** The format file and the definition that a new output gets. A definition of its type stays, since it may have aliases. */
export function sideFiles(
  path: string,
  type: FileType,
  layout: NewLayout,
  encoding: string,
  mayReplace: (path: string) => boolean,
): OutputFile[] {
  const [extension, definition] = [FORMAT_FILES[type], withExtension(path, 'def')];
  const texts = new Map<string, string>();
  if (extension) texts.set(withExtension(path, extension), formatFileText(layout));
  else if (encoding === 'utf-8') texts.set(withExtension(path, 'cpg'), 'UTF-8');
  if (!existsSync(definition) || readDefinitionFile(definition).type !== type)
    texts.set(definition, `Database Type = ${type}\n`);
  const fresh = [...texts].filter(([each, text]) => !existsSync(each) || readLayoutText(each) !== text);
  const taken = fresh.find(
    ([each]) => each === path || (existsSync(each) && (!mayReplace(each) || hasNamesake(path))),
  );
  if (taken)
    throw new KinsetError(
      `The output needs ${taken[0]}, which describes another file. Choose another name.`,
      { field: 'output' },
    );
  return fresh.map(([each, text]) => {
    const file = new OutputFile(each, true);
    file.append(text);
    return file;
  });
}

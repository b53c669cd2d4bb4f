import { KinsetError } from '../../../core/errors';
import {
  checkedFileOptions,
  fileAddress,
  FILE_OPTION_NAMES,
  isNumberOption,
} from '../../../core/file-address';
import { typedPath } from '../../../core/locations';
import type { FileOptions } from '../../../core/record-layout';
import { readLayout, recordNames, recordsIn } from '../../../sources/files/layouts/read-layout';
import { openFiles } from '../../../sources/files/open-files';
import type { Source } from '../../../sources/source';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { pick } from '../../dialog/list-panel';
import { panelDefinition } from '../../dialog/panel-definition';
import { showLayout } from './layout-panel';

const PANEL = 'records/reading';
/** Text whose case matters. */
const AS_TYPED = ['record', 'lengthField', 'separator'];

export const listIn = (text: string): string[] | undefined =>
  text === '' ? undefined : text.split(',').map((each) => each.trim());
export const choicesIn = (text: string): string[] | undefined =>
  text === '' ? undefined : text.split(/\s+(?=[^\s=,]+:)/);

function optionsIn(fields: FormFields): FileOptions {
  const values = FILE_OPTION_NAMES.flatMap((name): [string, unknown][] => {
    const [text, type] = [fields.text(name), fields.definitions.find((field) => field.name === name)?.type];
    if (text === '' || (type === 'switch' && !fields.isOn(name))) return [];
    if (name === 'layout' || name === 'when')
      return [[name, name === 'when' ? choicesIn(text) : listIn(text)?.map(typedPath)]];
    return [
      [
        name,
        type === 'switch' ||
          (isNumberOption(name) && /^\d+$/.test(text)
            ? Number(text)
            : AS_TYPED.includes(name)
              ? text
              : text.toLowerCase()),
      ],
    ];
  });
  return checkedFileOptions(Object.fromEntries(values));
}

/** Nothing if the user is asked for a record and picks none. */
async function chosenOptions(dialog: Dialog, fields: FormFields): Promise<FileOptions | undefined> {
  const options = optionsIn(fields);
  const all = options.layout && options.record === undefined ? readLayout(options.layout).fields : [];
  if (recordsIn(all).length < 2) return options;
  const [record] = await pick(dialog, 'records/choose-record', {
    items: recordNames(all),
    cells: (name) => ({ name }),
  });
  if (record !== undefined) fields.set('record', record);
  return record === undefined ? undefined : { ...options, record };
}

export async function previewOf(dialog: Dialog, source: Source): Promise<void> {
  try {
    for (const table of (await source.catalog()).tables.slice(0, 1)) await showLayout(dialog, source, table);
  } finally {
    await source.close();
  }
}

export interface ReadingForm<Result> {
  title?: string;
  intro?: string;
  file: string;
  options: FileOptions;
  /** Fields that have no meaning here. */
  without?: readonly string[];
  /** In place of the file that the fields describe. */
  preview?: (file: string, options: FileOptions) => Promise<void>;
  submit: (file: string, options: FileOptions) => Promise<Result | undefined>;
}

/** Asks how a file is read. The file is an absolute path, or blank. */
export function readingForm<Result>(
  dialog: Dialog,
  { file, options, without = [], preview, submit, ...texts }: ReadingForm<Result>,
): Promise<Result | undefined> {
  const withInput = async <T>(
    fields: FormFields,
    work: (path: string, chosen: FileOptions) => Promise<T>,
  ): Promise<T | undefined> => {
    const chosen = await chosenOptions(dialog, fields);
    return chosen && work(fields.text('file') && typedPath(fields.text('file')), chosen);
  };
  const usualPreview = async (path: string, chosen: FileOptions): Promise<void> =>
    previewOf(dialog, await openFiles(fileAddress(path, chosen), {}));
  return showForm(dialog, PANEL, {
    ...texts,
    fields: panelDefinition(PANEL).fields.filter(({ name }) => !without.includes(name)),
    values: {
      ...options,
      file,
      layout: options.layout?.join(', '),
      when: options.when?.join(' '),
      separator: options.separator?.replace('\t', 'tab'),
    },
    startsIn: file === '' || without.includes('layout') ? 'file' : 'layout',
    submit: (fields) => withInput(fields, submit),
    handlers: ({ fields }) => ({
      async LAYOUT() {
        if (fields.text('file') === '') throw new KinsetError('Name the file first.', { field: 'file' });
        await withInput(fields, preview ?? usualPreview);
      },
    }),
  });
}

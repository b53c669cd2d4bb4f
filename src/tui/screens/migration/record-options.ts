import { existsSync } from 'node:fs';
import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { FRAMINGS } from '../../../core/record-layout';
import type { ConvertRequest, Format } from '../../../engines/convert/convert-request';
import { Limiter } from '../../../engines/records/input-limits';
import type { Dialog } from '../../dialog/dialog';
import type { FormFields } from '../../dialog/form-fields';
import { showForm } from '../../dialog/form-panel';
import { choicesIn, listIn } from '../records/reading-form';

type Options = Pick<ConvertRequest, 'records' | 'nested' | 'filter' | 'limits'>;

function optionsIn(fields: FormFields): Options {
  const text = (name: string): string | undefined => fields.text(name) || undefined;
  const count = (name: string): number | undefined => fields.number(name) || undefined;
  const framing = FRAMINGS.find((each) => each === fields.text('toFraming').toLowerCase());
  if (text('toFraming') && !framing)
    throw new KinsetError('Type fixed, lines, rdw or bdw.', { field: 'toFraming' });
  const layout = listIn(fields.text('toLayout'))?.map((name) =>
    existsSync(typedPath(name)) ? typedPath(name) : name,
  );
  const limits = {
    skip: count('skip'),
    sample: text('sample'),
    nth: count('nth'),
    skipNth: count('skipNth'),
    limit: count('limit'),
  };
  new Limiter(limits).takes();
  return {
    ...{ limits, nested: fields.isOn('nested'), filter: text('filter') },
    records: {
      layout,
      record: text('toRecord'),
      when: choicesIn(fields.text('toWhen')),
      encoding: text('toEncoding'),
      framing,
    },
  };
}

/** What the RECORDS command of the convert panel has set. */
export class RecordOptions {
  private options: Options = {};
  private values: FormFields['all'] = {};

  async edit(dialog: Dialog): Promise<void> {
    await showForm(dialog, 'migration/records', {
      values: this.values,
      submit: (fields) => ([this.options, this.values] = [optionsIn(fields), fields.all]),
    });
  }

  /** Only those that count for a format. */
  for(format: Format): Options {
    const { records, nested, ...rest } = this.options;
    const own =
      format === 'fixed'
        ? { records }
        : format === 'dbase'
          ? { records: { encoding: records?.encoding } }
          : {};
    return { ...rest, ...own, nested: nested && format === 'jsonl' };
  }
}

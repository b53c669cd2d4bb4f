import { KinsetError } from '../../../core/errors';
import type { Table } from '../../../core/table';
import { hexOf } from '../../../core/value';
import { counted, grouped } from '../../../core/wording';
import {
  invalidCount,
  nextRecord,
  recordsBehind,
  verdictOn,
  viewRecord,
  viewText,
  type RecordView,
} from '../../../engines/legacy/record-view';
import type { FieldView } from '../../../sources/files/record-file';
import type { Source } from '../../../sources/source';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel } from '../../dialog/list-panel';
import { TextPanel } from '../../dialog/text-panel';

const [HEX_SHOWN, HEX_PER_LINE] = [64, 16];
/** Below this, the values need the room more than the types do. */
const WIDE = 100;

function details(field: FieldView): string {
  const lines = [];
  for (let at = 0; at < Math.min(field.bytes.length, 4096); at += HEX_PER_LINE)
    lines.push(
      `${String(field.offset + at).padStart(6)}  ${hexOf(field.bytes.subarray(at, at + HEX_PER_LINE)).replace(/.{8}(?=.)/g, '$& ')}`,
    );
  return [`${field.type}, ${counted(field.bytes.length, 'byte')}`, '', ...lines, '', viewText(field)].join(
    '\n',
  );
}

/** Shows a record of a table field by field: by default its first. */
export async function showLayout(
  dialog: Dialog,
  source: Source,
  table: Table,
  number?: number,
): Promise<void> {
  const records = await recordsBehind(source, table);
  const { bytes, how } = records.file;
  const first = number ?? (await nextRecord(records, 0, false, dialog.task.signal)) ?? 1;
  let view = await viewRecord(records, first, dialog.task.signal);
  const list: ListPanel<FieldView> = new ListPanel<FieldView>(dialog, 'records/layout', {
    title: `Layout of ${table.label}`,
    items: [],
    columns: [
      'name',
      'offset',
      'length',
      ...((dialog.stack.at(-1)?.size.width ?? 0) >= WIDE ? ['type'] : []),
      'hex',
      'value',
    ],
    cells: (field) => ({
      ...{
        name: field.name,
        offset: String(field.offset),
        length: String(field.bytes.length),
        type: field.type,
      },
      ...{ hex: hexOf(field.bytes.subarray(0, HEX_SHOWN)), value: viewText(field) },
    }),
    style: ({ state }) => (state === 'invalid' ? 'error' : state === 'value' ? undefined : 'quiet'),
    lineHandlers: () => ({
      S: async ([field]) =>
        field && dialog.show(new TextPanel(dialog, 'dialog/details', details(field), { title: field.name })),
    }),
    handlers: () => ({
      RECORD(operands) {
        const text = operands.last() ?? '';
        if (!/^[1-9]\d*$/.test(text)) throw operands.error('Give the number of a record, from 1.');
        return goTo(Number(text));
      },
      RIGHT: () => goTo(view.number + 1),
      LEFT: () => (view.number > 1 ? goTo(view.number - 1) : dialog.say('This is the first record.')),
      async INVALID() {
        const next = await nextRecord(records, view.number, true, dialog.task.signal);
        if (next === undefined) throw new KinsetError('No later record has an invalid field.');
        await goTo(next);
      },
    }),
  });
  const show = (shown: RecordView): void => {
    view = shown;
    list.items = shown.fields;
    list.intro = `${bytes.name}: ${how}\nRecord ${grouped(shown.number)}, ${counted(shown.length, 'byte')} at byte ${grouped(shown.offset)}`;
    const invalid = shown.fields.findIndex(({ state }) => state === 'invalid');
    if (invalid >= 0) list.goTo(invalid);
    if (invalidCount(shown) > 0 || shown.problem !== undefined) dialog.warn(verdictOn(shown));
    else dialog.say(verdictOn(shown));
  };
  const goTo = async (wanted: number): Promise<void> =>
    show(await viewRecord(records, wanted, dialog.task.signal));
  show(view);
  await dialog.show(list);
}

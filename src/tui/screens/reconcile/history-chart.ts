import { cycleText } from '../../../core/cycle-id';
import { itemAt, KinsetError } from '../../../core/errors';
import { minus, orderOf } from '../../../core/exact';
import { figureLines } from '../../../core/wording';
import type { Entity } from '../../../directory/history';
import { itemHistory } from '../../../engines/reconcile/history/stored-history';
import { keyShown } from '../../../engines/reconcile/keys';
import { formatterFor } from '../../../engines/reconcile/reports/formats';
import type { Dialog } from '../../dialog/dialog';
import { TextPanel, type TextLine } from '../../dialog/text-panel';
import { lineChart } from '../../terminal/chart';

const LABEL_GAP = 2;

/** One key's values of an item as a line, with the figures below it. */
export function showChart(dialog: Dialog, entity: Entity, key: string, item: string): Promise<undefined> {
  const points = itemHistory(entity, key, item);
  if (points.length === 0)
    throw new KinsetError(`${entity.name} has no history of ${item} for ${keyShown(key)}.`);
  const format = formatterFor();
  const sorted = points.map(({ value }) => value).sort(orderOf);
  const [low, high] = [format(itemAt(sorted, 0), 'amount'), format(itemAt(sorted, -1), 'amount')];
  const margin = Math.max(low.length, high.length);
  const content = (width: number): TextLine[] => {
    const size = { width: width - margin - LABEL_GAP, height: 10 };
    const [first, last] = [cycleText(itemAt(points, 0).cycle), cycleText(itemAt(points, -1).cycle)];
    const figures = points.map(({ cycle, value }, at) => [
      cycleText(cycle),
      format(value, 'amount'),
      at > 0 ? format(minus(value, itemAt(points, at - 1).value), 'amount') : '',
    ]);
    return [
      ...lineChart(
        points.map(({ value }) => Number(value)),
        size,
      ).map((line, y): TextLine => [
        [(y === 0 ? high : y === size.height - 1 ? low : '').padStart(margin), 'text'],
        [' │', 'rule'],
        [line, 'chart'],
      ]),
      [[`${' '.repeat(margin)} └${'─'.repeat(size.width)}`, 'rule']],
      [
        [
          ' '.repeat(margin + LABEL_GAP) +
            first +
            (points.length > 1 ? last.padStart(size.width - first.length) : ''),
          'quiet',
        ],
      ],
      [],
      ...figureLines([['Cycle', item, 'Change'], ...figures.reverse()]).map((line, at): TextLine => [
        [line, at === 0 ? 'heading' : 'text'],
      ]),
    ];
  };
  return dialog.show(
    new TextPanel(dialog, 'reconcile/chart', content, { title: `History of ${item} for ${keyShown(key)}` }),
  );
}

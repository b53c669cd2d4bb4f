import { grouped } from '../../../core/wording';
import type { ComparedTable, Comparison } from '../../../sources/comparison/format';
import { changesText, countsOf } from '../compare-report';

export type Fact = readonly [string, string];

export function sourceFacts({ sources }: Comparison): Fact[] {
  return sources.map(({ name, engine, selection }, side) => [
    `Source ${side + 1}`,
    `${name} (${engine})${selection && `, ${selection}`}`,
  ]);
}

export function matchText({
  match: { property, soft, required, acceptable, attempts },
}: ComparedTable): string {
  if (property === 'unique') return 'Unique';
  const how = soft
    ? `soft match at ${required}%, acceptable at ${acceptable}%${attempts > 0 ? `, at most ${grouped(attempts)} attempts` : ''}`
    : 'no soft match';
  return `${property === 'none' ? 'Non-keyed' : 'Non-unique'}, ${how}`;
}

export function tableFacts(table: ComparedTable): Fact[] {
  const { total, equal, changed, unmatched, related, orphans, duplicates, duplicateKeys } = table.counts;
  const bySource = (name: string, counts: readonly number[] | null): Fact[] =>
    [0, 1].map((side) => [`${name} in source ${side + 1}`, counts ? grouped(counts[side] ?? 0) : 'N/A']);
  return [
    ['Merged rows', grouped(equal + changed + unmatched[0] + unmatched[1])],
    ...bySource('Rows', total),
    ...bySource('Unmatched', unmatched),
    ['Equal', grouped(equal) + (table.hasEqualRows || equal === 0 ? '' : ' (kept only where flagged)')],
    ['Direct changes', grouped(changed)],
    ['Related changes', related === null ? 'N/A' : grouped(related)],
    ...bySource('Orphans', orphans),
    ['Keys that are not unique', grouped(duplicateKeys)],
    ...bySource('Their rows', duplicates),
    ['Match key', matchText(table)],
    ...(changed > 0 ? [['Changes by column', changesText(countsOf(table))] as const] : []),
  ];
}

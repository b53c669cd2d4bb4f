import { atPlace, DefinitionFault, itemNamed } from '../../core/definition-fault';
import { namesOf } from '../../core/table';
import { listed } from '../../core/wording';
import type { Prefix } from '../../directory/reconciliation-schema';
import { orderFor, type KeyGroup } from './accumulation';
import { prefixOf, SEGMENT_MARK } from './keys';
import type { Item, Model } from './model';

/** Which keys a job keeps: by the sources that decide, or by a match of its last two. */
export class KeySelection {
  private readonly prefixes: { prefix: Prefix; source: number; seen: Set<string> }[] = [];
  /** Of a match, while `isCounting`. */
  readonly counts = { matched: 0, differing: 0, leftOnly: 0, rightOnly: 0 };
  isCounting = true;
  private readonly deciding: number[] = [];
  private readonly pairs: [Item, Item][];

  constructor(private readonly model: Model) {
    const { sources, match } = model.definition;
    for (const [source, { decides }] of sources.entries()) {
      if (typeof decides === 'object') this.prefixes.push({ prefix: decides, source, seen: new Set() });
      else if (decides) this.deciding.push(source);
    }
    const item = (name: string): Item =>
      atPlace(['match', 'items'], () => itemNamed(model.extracted, name, 'extracted item'));
    this.pairs = Object.entries(match?.items ?? {}).map(([left, right]) => [item(left), item(right)]);
    const unlike = this.pairs.find(([left, right]) => left.kind !== right.kind);
    if (unlike)
      throw new DefinitionFault(['match', 'items'], `${listed(namesOf(unlike))} are not of one type.`);
  }

  /** Is told of each key as it is extracted. Returns whether that is a whole one. */
  note(source: number, segments: readonly string[]): boolean {
    const isWhole = segments.length === this.model.keyNames.length || segments.length === 0;
    if (!isWhole && this.deciding.includes(source)) {
      this.deciding.splice(this.deciding.indexOf(source), 1);
      this.prefixes.push({ prefix: { segments: segments.length }, source, seen: new Set() });
    }
    for (const own of this.prefixes)
      if (own.source === source) own.seen.add(prefixOf(segments.join(SEGMENT_MARK), own.prefix));
    return isWhole || !this.model.definition.sources[source]?.decides;
  }

  /** A match takes only each side's first entry of a key, and removes the others. */
  private matches(group: KeyGroup): boolean {
    const { sources } = this.model.definition;
    const sides = [2, 1].map((back) => group.entries.find(({ source }) => source === sources.length - back));
    const [[left, right], keeps] = [sides, sources.slice(-2).map(({ keep }) => keep)];
    group.entries = sides.filter((side) => side !== undefined);
    if (this.isCounting && (!left || !right)) this.counts[left ? 'leftOnly' : 'rightOnly']++;
    if (!left || !right) return keeps[left ? 0 : 1] === 'unmatched';
    const isEqual = this.pairs.every((pair) => {
      const [a = null, b = null] = pair.map(
        ({ index }, at) => sides[at]?.values[index] ?? sides[1 - at]?.values[index],
      );
      return a === null || b === null ? a === b : orderFor(pair[0])(a, b) === 0;
    });
    if (this.isCounting) this.counts[isEqual ? 'matched' : 'differing']++;
    return keeps.includes(isEqual ? 'matched' : 'unmatched');
  }

  get keeps(): (group: KeyGroup) => boolean {
    const { prefixes, deciding } = this;
    const { sources } = this.model.definition;
    if (sources.some(({ keep }) => keep)) return (group) => this.matches(group);
    if (!sources.some(({ decides }) => decides)) return () => true;
    return ({ key, entries }) =>
      prefixes.every(({ prefix, seen }) => seen.has(prefixOf(key, prefix))) &&
      deciding.every((wanted) => entries.some(({ source }) => source === wanted)) &&
      entries.some(({ values }) => values.slice(0, -1).some((value) => value !== null));
  }
}

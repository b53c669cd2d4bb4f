import { indexRating, isUnique, linkTo, type IndexRating, type Link, type Table } from '../../core/table';
import { counted } from '../../core/wording';
import { hasCriteria } from './criteria';
import type { Plan, Route } from './plan';

// What a traversal would do, worked out from the definitions alone.

export interface StepSource {
  role: Link['role'];
  from: Step;
  route: Route;
  /** It leads back to this step or an earlier one, and so may run again and again. */
  repeats: boolean;
}

export interface Step {
  number: number;
  table: Table;
  /** Its rows are taken only because others refer to them. */
  onlyAsParent: boolean;
  sources: StepSource[];
}

function takesAllStartRows({ definition, start: { entry } }: Plan): boolean {
  return (
    !hasCriteria(entry) && !definition.rowList && !definition.group && !entry.everyNth && !entry.rowLimit
  );
}

export function stepsOf(plan: Plan): Step[] {
  const steps: Step[] = [{ number: 1, table: plan.start.table, onlyAsParent: false, sources: [] }];
  const isComplete = takesAllStartRows(plan);
  const leadsTo = (from: Step, to: Step, seen = new Set<Step>()): boolean =>
    from === to || (!seen.has(to) && to.sources.some((source) => leadsTo(from, source.from, seen.add(to))));
  const follow = (from: Step, route: Route, role: Link['role']): boolean => {
    const table = route.relationship[role];
    if (isComplete && table === plan.start.table) return false;
    const onlyAsParent = role === 'parent';
    let step = steps.find((each) => each.table === table && each.onlyAsParent === onlyAsParent);
    if (
      step?.sources.some((source) => source.from === from && source.route === route && source.role === role)
    )
      return false;
    if (!step) steps.push((step = { number: steps.length + 1, table, onlyAsParent, sources: [] }));
    step.sources.push({ role, from, route, repeats: leadsTo(step, from) });
    return true;
  };
  // A step may gain a source after its own turn, and with it a way up that it did not have.
  for (let hasGrown = true; hasGrown;) {
    hasGrown = false;
    for (const step of steps) {
      const cameOnlyBy = (route: Route): boolean =>
        step.number > 1 && step.sources.every((source) => source.route === route && source.role === 'child');
      for (const route of plan.routes) {
        if (route.relationship.child === step.table && route.entry.q1 && !cameOnlyBy(route))
          hasGrown = follow(step, route, 'parent') || hasGrown;
      }
      for (const route of plan.routes) {
        const { relationship, entry } = route;
        if (relationship.parent === step.table && entry.childLimit !== 0 && (!step.onlyAsParent || entry.q2))
          hasGrown = follow(step, route, 'child') || hasGrown;
      }
    }
  }
  return steps;
}

function startText(plan: Plan): string {
  const { definition, start } = plan;
  const { group, rowList } = definition;
  const ways = [
    rowList && `the row list ${rowList}`,
    hasCriteria(start.entry) && 'its criteria',
    start.entry.everyNth && `taking one in ${start.entry.everyNth}`,
    group && `groups of ${group.column}`,
    start.entry.rowLimit && `a limit of ${counted(start.entry.rowLimit, 'row')}`,
  ].filter(Boolean);
  return ways.length > 0
    ? `The start table. Its rows are chosen by ${ways.join(', ')}.`
    : 'The start table. All its rows are taken, so it is not visited again.';
}

function sourceText({ role, from, route: { relationship, entry }, repeats }: StepSource): string {
  const notes = [
    role === 'child' && from.onlyAsParent && 'because Q2 is Y',
    role === 'child' && entry.childLimit !== undefined && `at most ${entry.childLimit} each`,
    repeats && 'repeated until no row is new',
  ];
  const what = `${role === 'parent' ? 'parents' : 'children'} of the ${from.table.label} rows of step ${from.number}, by ${relationship.name}`;
  return [what, ...notes.filter(Boolean)].join(', ');
}

export function stepLines(plan: Plan): string[] {
  const steps = stepsOf(plan);
  const lines = steps.flatMap(({ number, table, sources, onlyAsParent }) => {
    const entry = plan.tables.find((each) => each.table === table)?.entry;
    const isFiltered = !onlyAsParent && sources.length > 0 && entry && hasCriteria(entry);
    const texts = [...(number === 1 ? [startText(plan)] : []), ...sources.map(sourceText)].flatMap(
      (text, index) => (index > 0 ? ['--AND--', text] : text),
    );
    if (isFiltered)
      texts.push(
        number === 1
          ? 'Its criteria hold for these children too. To get rows beyond them, start from a row list.'
          : 'Only those that meet its criteria.',
      );
    return [`Step ${number}: ${table.label}`, ...texts.map((text) => `  ${text}`)];
  });
  const followed = new Set(steps.flatMap(({ sources }) => sources.map(({ route }) => route.relationship)));
  const labels = (reference: boolean): string[] =>
    plan.tables
      .filter(
        ({ table, entry }) => entry.reference === reference && !steps.some((step) => step.table === table),
      )
      .map(({ table }) => table.label);
  const lists: [string, string[]][] = [
    ['Reference tables, taken outside the traversal', labels(true)],
    ['Tables that no step reaches', labels(false)],
    [
      'Relationships that are not traversed',
      plan.paths
        .filter(({ relationship }) => !relationship || !followed.has(relationship))
        .map(({ entry }) => entry.name),
    ],
  ];
  return [
    ...lines,
    ...lists.flatMap(([heading, names]) =>
      names.length > 0 ? ['', `${heading}:`, `  ${names.join(', ')}`] : [],
    ),
  ];
}

export type SideRating = IndexRating | 'not analyzed';

/** For each relationship, how well an index serves the search for its parents and for its children. */
export function indexReport(plan: Plan): { route: Route; parent: SideRating; child: SideRating }[] {
  const sources = stepsOf(plan).flatMap((step) => step.sources);
  const rating = (route: Route, role: Link['role']): SideRating => {
    if (!sources.some((source) => source.route === route && source.role === role)) return 'not analyzed';
    const { table, farColumns } = linkTo(role, route.relationship);
    const searched = farColumns.filter(({ derived }) => derived?.expression.op !== 'literal');
    return indexRating(
      table,
      searched.map((column) => (column.derived ? { ...column, name: '' } : column)),
    );
  };
  return plan.routes.map((route) => ({
    route,
    parent: rating(route, 'parent'),
    child: rating(route, 'child'),
  }));
}

/** Whether a child can have several parents by a relationship. */
export function hasLooseParents({ relationship }: Route): boolean {
  return relationship.exit !== undefined || !isUnique(relationship.parent, relationship.parentColumns);
}

/** The tables as a tree from the start table. One that has been shown gets the number of its line, and no branches. */
export function indentLines({ start, tables, paths }: Plan): string[] {
  const lines: string[] = [];
  const shown = new Map<Table, number>();
  const links = paths.flatMap(({ relationship }) =>
    relationship ? [linkTo('child', relationship), linkTo('parent', relationship)] : [],
  );
  const add = (table: Table, above: Table[], link?: Link): void => {
    const earlier = shown.get(table);
    const mark = earlier === undefined ? '' : above.includes(table) ? ` (CYCLE:${earlier})` : ` (${earlier})`;
    const name = `${'  '.repeat(above.length)}${link ? `${link.role === 'child' ? 'C' : 'P'}:` : ''}${table.label}${mark}`;
    lines.push(
      `${String(lines.length + 1).padStart(3)}  ${name.padEnd(44)} ${link?.relationship.name ?? 'start table'}`,
    );
    if (earlier !== undefined) return;
    shown.set(table, lines.length);
    for (const next of links) {
      const { relationship, role } = next;
      const isSecondSide = relationship.parent === relationship.child && role === 'parent';
      if (
        relationship[role === 'child' ? 'parent' : 'child'] === table &&
        relationship !== link?.relationship &&
        !isSecondSide
      )
        add(next.table, [...above, table], next);
    }
  };
  add(start.table, []);
  for (const { table, entry } of tables
    .filter((each) => !shown.has(each.table))
    .toSorted((a, b) => Number(b.entry.reference) - Number(a.entry.reference)))
    lines.push(
      `${String(lines.length + 1).padStart(3)}  ${table.label.padEnd(44)} ${entry.reference ? 'reference table' : 'not related'}`,
    );
  return lines;
}

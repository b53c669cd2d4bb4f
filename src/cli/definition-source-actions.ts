import { resolve } from 'node:path';
import { KinsetError } from '../core/errors';
import { matchesPattern } from '../core/names';
import { columnNamed, namesOf, type Link, type Relationship } from '../core/table';
import { withStandIns } from '../core/text-width';
import { counted, grouped } from '../core/wording';
import type { Definition } from '../directory/definition-schemas';
import { definitionNamed, saveDefinition } from '../directory/definitions';
import { definitionFrom } from '../engines/definitions/access-paths';
import { entryFor } from '../engines/definitions/access-tables';
import { discover as propose, evidenceOf } from '../engines/definitions/discover';
import {
  checkAgainst,
  definitionOfRelationship,
  newKey,
  newRelationship,
} from '../engines/definitions/keys-and-relationships';
import { countOrphans, relationshipsLike } from '../engines/definitions/orphans';
import { planOf, type Plan } from '../engines/definitions/plan';
import { relatedCatalog, type RelatedCatalog } from '../engines/definitions/related-catalog';
import { indentLines, indexReport, stepLines } from '../engines/definitions/steps';
import { checkEntryFiles, withFile } from '../engines/legacy/entry-files';
import { alignedLines } from '../engines/text-formats/text-table';
import { NO_CRITERIA } from '../sources/query';
import type { Source } from '../sources/source';
import type { SourceFlags } from './flags';
import { openFromShell } from './open';
import { EXIT, printLines, tell, watched } from './output';

interface Flags extends SourceFlags {
  json?: boolean;
  replace?: boolean;
}

async function onSource(
  address: string,
  flags: Flags,
  work: (catalog: RelatedCatalog, source: Source) => Promise<void> | void,
): Promise<void> {
  const { source } = await openFromShell(address, flags, {
    readOnlyReason: 'Definitions only read the database.',
  });
  try {
    await work(await relatedCatalog(source), source);
  } finally {
    await source.close();
  }
}

function save(definition: Definition, { replace }: Flags, detail = ''): void {
  tell(`Saved ${saveDefinition(definition, { replaces: replace ? 'any' : undefined }).name}${detail}.`);
}

interface CreateFlags extends Flags {
  start: string;
  where?: string;
  levels?: number;
  only?: Link['role'];
  origin?: 'database' | 'directory';
  description?: string;
  legacyFile?: Record<string, string>;
}

export function create(address: string, name: string, flags: CreateFlags): Promise<void> {
  const { where = '', levels, only: role, origin, description = '' } = flags;
  return onSource(address, flags, async (catalog, source) => {
    const table = catalog.table(flags.start);
    await source.check({ table, criteria: { ...NO_CRITERIA, where } });
    const definition = definitionFrom(catalog, name, table, where, { levels, role, origin });
    for (const [own, path] of Object.entries(flags.legacyFile ?? {})) {
      const entry = entryFor(catalog, definition, catalog.table(own));
      if (!entry || !catalog.table(own).file?.isLegacy)
        throw new KinsetError(`${own} is not a legacy table of this definition.`);
      entry.legacy = withFile(entry.legacy, resolve(path));
    }
    checkEntryFiles(catalog, definition);
    save({ ...definition, description }, flags, `, with ${counted(definition.tables.length, 'table')}`);
  });
}

export function key(address: string, name: string, columns: string[], flags: Flags): Promise<void> {
  return onSource(address, flags, (catalog) => {
    const table = catalog.table(name);
    const definition = newKey(
      table,
      columns.flatMap((each) => each.split(',')).map((column) => columnNamed(table, column)),
    );
    checkAgainst(catalog, definition);
    save(definition, flags);
  });
}

export function relate(
  address: string,
  parent: string,
  child: string,
  pairs: string[],
  flags: Flags & { name?: string; exit?: string },
): Promise<void> {
  return onSource(address, flags, (catalog) => {
    const definition = {
      ...newRelationship(catalog, catalog.table(parent), catalog.table(child), flags.name),
      exit: flags.exit ?? '',
    };
    const given = pairs.map((pair) => {
      const [, left, right] = /^((?:'[^']*'|"[^"]*"|[^='"])*)=(.*)$/s.exec(pair) ?? [];
      if (left === undefined || right === undefined)
        throw new KinsetError(`${pair} is not a pair. Write PARENT=CHILD.`);
      return { parent: left.trim(), child: right.trim() };
    });
    if (given.length > 0) definition.match = given;
    else if (definition.match.length === 0 || definition.match.some((pair) => !pair.child))
      throw new KinsetError('The columns are not evident. Name them, as PARENT=CHILD.');
    checkAgainst(catalog, definition);
    save(
      definition,
      flags,
      `: ${definition.match.map((pair) => `${pair.parent} = ${pair.child}`).join(', ')}`,
    );
  });
}

function planShown(linesOf: (plan: Plan, flags: Flags) => string[]) {
  return (address: string, name: string, flags: Flags): Promise<void> =>
    onSource(address, flags, (catalog) => {
      const plan = planOf(catalog, definitionNamed('access', name).definition);
      printLines(linesOf(plan, flags).map(withStandIns));
      plan.warnings.forEach(tell);
    });
}

export const [steps, indent] = [planShown(stepLines), planShown(indentLines)];

export const indexes = planShown((plan, { json }) => {
  const relationships = indexReport(plan).map(({ route: { relationship }, parent, child }) => ({
    name: relationship.name,
    parent: relationship.parent.label,
    parentIndex: parent,
    child: relationship.child.label,
    childIndex: child,
  }));
  return json
    ? [JSON.stringify({ relationships })]
    : alignedLines([
        ['Relationship', 'Parent', 'Index', 'Child', 'Index'],
        ...relationships.map((each) => Object.values(each)),
      ]);
});

function described({ name, parent, parentColumns, child, childColumns }: Relationship) {
  return {
    name,
    parent: parent.label,
    parentColumns: namesOf(parentColumns),
    child: child.label,
    childColumns: namesOf(childColumns),
  };
}

const sideText = (table: string, columns: readonly string[]): string => `${table} (${columns.join(', ')})`;

export function discover(
  address: string,
  pattern: string,
  flags: Flags & { accept?: string[] | true },
): Promise<void> {
  return onSource(address, flags, async (catalog, source) => {
    const proposals = await watched((task) => propose(source, catalog, pattern, task));
    const wanted = flags.accept === true ? ['%'] : (flags.accept ?? []);
    const data = proposals.map((proposal) => {
      const { relationship, naming, sampled, found } = proposal;
      const facts = described(relationship);
      const accepted = wanted.some((each) =>
        [facts.child, `${facts.child}.${facts.childColumns.join()}`].some((name) =>
          matchesPattern(name, each),
        ),
      );
      if (accepted)
        saveDefinition(
          { ...definitionOfRelationship(relationship), description: evidenceOf(proposal) },
          { replaces: 'any' },
        );
      return { ...facts, naming, sampled, found, evidence: evidenceOf(proposal), accepted };
    });
    if (flags.json) return printLines([JSON.stringify({ proposals: data })]);
    const rows = data.map((each) => [
      sideText(each.child, each.childColumns),
      sideText(each.parent, each.parentColumns),
      each.evidence,
    ]);
    if (rows.length > 0) printLines(alignedLines([['Child', 'Parent', 'Evidence'], ...rows]));
    const saved = data.filter(({ accepted }) => accepted).length;
    tell(
      `${counted(data.length, 'proposal')}.${saved > 0 ? ` Saved ${saved} in the directory.` : data.length > 0 ? ' --accept saves them.' : ''}`,
    );
  });
}

export function check(address: string, pattern: string, flags: Flags): Promise<void> {
  return onSource(address, flags, async (catalog, source) => {
    const relationships: (ReturnType<typeof described> & { orphans: number })[] = [];
    await watched(async (task) => {
      for (const relationship of relationshipsLike(catalog, pattern))
        relationships.push({
          ...described(relationship),
          orphans: await countOrphans(source, relationship, task),
        });
    });
    const rows = relationships.map((each) => [
      each.name,
      sideText(each.child, each.childColumns),
      each.parent,
      grouped(each.orphans),
    ]);
    printLines(
      flags.json
        ? [JSON.stringify({ relationships })]
        : alignedLines([['Relationship', 'Child', 'Parent', 'Orphans'], ...rows]),
    );
    for (const { message } of catalog.misfits) tell(message);
    if (relationships.some(({ orphans }) => orphans > 0)) process.exitCode = EXIT.findings;
  });
}

import { itemNamed } from '../../core/definition-fault';
import { blamingField, KinsetError } from '../../core/errors';
import { escapeRegExp } from '../../core/names';
import { excerpt } from '../../core/wording';
import { mayUse, storedDefinitions } from '../../directory/definitions';
import type { Reconciliation } from '../../directory/reconciliation-schema';
import { isUrl, parseAddress } from '../../sources/server/address';
import { storableTarget, type Target } from '../connections/connections';
import { addressFrom } from '../definitions/definition-files';
import { actionsIn, sourceName } from './model';
import { ReconcileRun } from './reconcile';
import type { ReconcileRequest } from './reconcile-request';

export type RunSettings = Omit<ReconcileRequest, 'kind' | 'definition' | 'file' | 'database'> & {
  database?: Target | undefined;
};

/** Each is SOURCE=PATH, where a source goes by its name or its number. Several for one source are a list. */
function withOpens(definition: Reconciliation, opens: readonly string[]): Reconciliation {
  const sources = definition.sources.map((source, at) => ({
    name: sourceName(source, at),
    source: { ...source },
    paths: new Array<string>(),
  }));
  for (const text of opens) {
    const [, name = '', path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (path === undefined) throw new KinsetError(`${excerpt(text)} is not SOURCE=PATH.`, { field: 'opens' });
    const own = sources[Number(name) - 1] ?? blamingField('opens', () => itemNamed(sources, name, 'source'));
    Object.assign(own.source, { open: own.paths });
    own.paths.push(addressFrom(process.cwd(), path));
  }
  return { ...definition, sources: sources.map(({ source }) => source) };
}

/** A request that can be stored, and the passwords that its definition had in URLs. */
export function reconcileRequest(
  { definition: given, file }: { definition: Reconciliation; file?: string | undefined },
  { database, opens = [], ...settings }: RunSettings,
): { request: ReconcileRequest; passwords: Record<string, string | undefined> } {
  const [definition, passwords]: [Reconciliation, Record<string, string | undefined>] = [
    structuredClone(withOpens(given, opens)),
    {},
  ];
  const safe = (address: string): string => {
    if (!isUrl(address)) return address;
    const { safeUrl, password } = parseAddress(address);
    passwords[safeUrl] ??= password;
    return safeUrl;
  };
  for (const opening of [...definition.sources, ...Object.values(definition.tables ?? {})])
    opening.open &&= [opening.open].flat().map(safe);
  const shown = opens.map((text) =>
    text.replace(/(?<==).*/s, (path) => safe(addressFrom(process.cwd(), path))),
  );
  const own = database ? storableTarget({ ...database, address: safe(database.address) }) : { address: '' };
  return {
    request: { kind: 'reconcile', definition, file, database: own, opens: shown, ...settings },
    passwords,
  };
}

/** All that can be found wrong without its sources. */
export function checkReconciliation(definition: Reconciliation): ReconcileRun {
  return new ReconcileRun({ kind: 'reconcile', definition, database: { address: '' } });
}

/** What each stored job opens. */
export function sourceUses(): { source: string; job: string }[] {
  const uses = storedDefinitions('reconciliation')
    .filter(({ definition }) => mayUse(definition))
    .flatMap(({ name: job, definition }) =>
      [
        ...definition.sources,
        ...Object.values(definition.tables ?? {}).filter(({ values }) => !values),
      ].flatMap((each) =>
        'history' in each && each.history
          ? { job, source: `history of ${definition.entity ?? job}` }
          : [each.open ?? 'the open database'].flat().map((open) => ({
              job,
              source: [open, each.table ?? (each.query && 'a query')].filter(Boolean).join(': '),
            })),
      ),
    );
  return uses.sort((a, b) => a.source.localeCompare(b.source));
}

/** The parts of a definition that mention an item. */
export function usersOfItem(definition: Reconciliation, item: string): string[] {
  const mention = new RegExp(`(?<![\\p{L}\\d_])${escapeRegExp(item)}(?![\\p{L}\\d_])`, 'iu');
  const parts = [definition, ...(definition.levels ?? [])].flatMap(
    ({ items = {}, rules = [], messages = {}, reports = [] }) => [
      ...Object.entries(items).map(
        ([name, each]) =>
          [`the item ${name}`, name === item ? '' : [each?.calculate, each?.history]] as const,
      ),
      ...rules.map(({ name, check, calculate }) => [`the rule ${name}`, [check, calculate]] as const),
      ...Object.entries(messages).map(([code, lines]) => [`the message ${code}`, lines] as const),
      ...reports.map(({ kind, ...rest }) => [`the ${kind} report`, Object.values(rest)] as const),
    ],
  );
  const others = [
    ...definition.sources.map(
      (source, at) =>
        [
          `the source ${sourceName(source, at)}`,
          actionsIn(source).map(({ items = {} }) => Object.keys(items)),
        ] as const,
    ),
    ...([
      ['the match', definition.match?.items],
      ["the job's tolerance", definition.tolerance?.item],
    ] as const),
  ];
  return [...others, ...parts].flatMap(([name, part]) =>
    part !== undefined && mention.test(JSON.stringify(part)) ? name : [],
  );
}

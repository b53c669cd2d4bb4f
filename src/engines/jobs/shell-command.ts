import { KinsetError } from '../../core/errors';
import { flagName, parseFileAddress } from '../../core/file-address';
import { shellWord } from '../../core/shell-word';
import { sharedDirectoryPath } from '../../directory/database';
import { pacingOf, type ArchiveRequest, type DeleteRequest } from '../archive/archive-request';
import { compareCommand } from '../compare/compare-flags';
import type { ConvertRequest } from '../convert/convert-request';
import type { InsertRequest } from '../insert/insert-request';
import type { MapSettings } from '../mapping/map-settings';
import type { ExtractRequest, Selection } from '../subset/extract-request';
import { utilityCommand } from '../utilities/utility-request';
import { changesOf, kindOf, mapsOf, type Request } from './requests';

/** By the flag's name in camel case. */
type Flags = Record<string, string | number | boolean | readonly string[] | undefined>;

const pairs = (values: Readonly<Record<string, string>> = {}): string[] =>
  Object.entries(values).map((pair) => pair.join('='));

function mapFlags({ tableMap, entries, partial, reference, aging, ages, detailed }: MapSettings = {}): Flags {
  return {
    tableMap,
    map: entries,
    partialMap: partial,
    reference: reference?.address,
    age: aging,
    ageColumns: ages,
    detailed,
  };
}

/** What came from a file of overrides is left to that file. */
function adjustmentFlags({ adjustments = [] }: Selection): Flags {
  const flagged = (name: 'where' | 'reference' | 'deleteAfterArchive'): string[] =>
    adjustments.flatMap(({ table, place, [name]: value }) =>
      place !== undefined || value === undefined
        ? []
        : `${table}=${value === true ? 'Y' : value || (name === 'where' ? '' : 'N')}`,
    );
  return {
    tableWhere: flagged('where'),
    whole: flagged('reference'),
    deleteTable: flagged('deleteAfterArchive'),
  };
}

function selectionFlags(selection: Selection): Flags {
  const { start, where, variables, rowList, withCriteria } = selection;
  return { start, where, var: pairs(variables), rowList, withCriteria, ...adjustmentFlags(selection) };
}

function extractFlags({
  definition,
  rebuild,
  output,
  replace,
  ...selection
}: Omit<ExtractRequest, 'kind'>): Flags {
  return {
    definition,
    ...selectionFlags(selection),
    rebuild,
    output,
    replace,
    dryRun: output === undefined,
  };
}

function insertFlags({
  mode,
  tableModes,
  create,
  extras,
  deleteFirst,
  commitEvery,
  discardLimit,
  rowLimit,
  lockTables,
  restore,
  load,
  commitMinutes,
  overrides,
}: InsertRequest): Flags {
  const modes = { mode: mode === 'insert' ? undefined : mode, tableMode: pairs(tableModes) };
  return {
    ...(restore && { ...selectionFlags(restore), subset: restore.subset, actions: restore.actions }),
    ...{ existing: load === 'empty' ? undefined : load, commitMinutes, overrides },
    ...modes,
    create,
    with: extras?.join(),
    deleteFirst,
    commitEvery,
    discardLimit,
    rowLimit,
    lockTables,
  };
}

function convertFlags({
  table,
  where,
  format,
  output,
  replace,
  dryRun,
  discardLimit,
  sort,
  files,
  combine,
  csv,
  nested,
  filter,
  limits,
  records = {},
}: ConvertRequest): Flags {
  return {
    table,
    where,
    to: format,
    output,
    replace,
    dryRun,
    discardLimit,
    sort,
    file: pairs(files),
    combine,
    ...{ ...csv, nested, filter, ...limits },
    ...{
      toLayout: records.layout,
      toRecord: records.record,
      toWhen: records.when,
      toEncoding: records.encoding,
      toFraming: records.framing,
    },
  };
}

function deletingFlags(request: ArchiveRequest | DeleteRequest): Flags {
  return { ...pacingOf(request), method: pairs(request.methods), overrides: request.overrides };
}

function ownFlags(request: Exclude<Request, { kind: 'post' | 'compare' | 'reconcile' | 'utility' }>): Flags {
  switch (request.kind) {
    case 'extract':
      return extractFlags(request);
    case 'insert':
      return insertFlags(request);
    case 'convert':
      return convertFlags(request);
    case 'delete':
      return { keep: request.keep, actions: request.actions, ...deletingFlags(request) };
    case 'archive': {
      const {
        deletion,
        group,
        description,
        retain,
        rowLimit,
        subset,
        collection,
        security,
        duplicate,
        registerDuplicate,
        actionCommit,
      } = request;
      const deleting = { delete: deletion === 'now', deferDelete: deletion === 'later' };
      return {
        ...extractFlags({ ...request, ...subset }),
        ...deleting,
        group,
        description,
        retain,
        rowLimit,
        ...{
          without: request.without?.join(),
          index: request.indexes,
          collection,
          security,
          duplicate,
          registerDuplicate,
          actionCommit,
        },
        ...deletingFlags(request),
      };
    }
  }
}

/** The shell command that does the same, a line for each flag. */
export function commandLines(request: Request, allowProduction = false): string[] {
  const { kind, database } = request;
  const maps = mapsOf(request);
  if (kind === 'post') return [`kinset records post ${shellWord(database.address)}`];
  if (kind === 'reconcile') {
    const {
      file,
      definition,
      opens,
      variables,
      cycle,
      store,
      backOut,
      reports,
      keys,
      mode,
      order,
      bypass,
      output,
      replace,
    } = request;
    const own = {
      cycle,
      open: opens,
      var: pairs(variables),
      store,
      backOut,
      report: reports,
      keys,
      mode,
      order,
      bypass,
      output,
      replace,
    };
    return linesOf(kind, [file ?? definition.name], {
      database: database.address,
      schema: database.schema,
      ...own,
    });
  }
  if (kind === 'utility') {
    const { command, operands, flags } = utilityCommand(request);
    return linesOf(command, operands, flags as Flags);
  }
  if (kind === 'compare') {
    const { operands, flags } = compareCommand(request);
    return linesOf(kind, operands, flags);
  }
  const { path, options } = parseFileAddress(database.address);
  const flags: Flags = {
    ...{ ...options, headerLine: options.headerLine?.toString() },
    schema: database.schema,
    ...ownFlags(request),
    ...mapFlags(maps),
    ...('detailed' in request && request.detailed ? { detailed: true } : {}),
    allowProduction: allowProduction && (kind === 'archive' || changesOf(request) !== undefined),
    ...(maps?.localMap ? { tableMap: 'LOCAL' } : {}),
  };
  const command = kindOf(request).replace(/^(delete|load|subset)$/, 'archives $1');
  return linesOf(command, kind === 'insert' || kind === 'delete' ? [request.file, path] : [path], flags);
}

export function linesOf(kind: string, operands: readonly string[], flags: Flags): string[] {
  const lines = Object.entries({ ...flags, directory: sharedDirectoryPath() }).flatMap(
    ([name, value]: [string, Flags[string]]) => {
      const flag = `  --${flagName(name)}`;
      if (!value) return [];
      return value === true ? flag : [value].flat().map((each) => `${flag} ${shellWord(String(each))}`);
    },
  );

  return [`kinset ${kind} ${operands.map(shellWord).join(' ')}`, ...lines].map((line, index) =>
    index < lines.length ? `${line} \\` : line,
  );
}

export function checkRunnable(request: Request): void {
  if (request.kind === 'archive' && request.localDefinition)
    throw new KinsetError(
      'A shell command can use only an access definition that has a name. In DEFINE, type SAVE and one.',
    );
  if (mapsOf(request)?.localMap)
    throw new KinsetError(
      'A shell command can use only a table map that has a name. In MAP, type SAVE and one.',
    );
}

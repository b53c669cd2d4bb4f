import { basename } from 'node:path';
import * as z from 'zod/mini';
import { KinsetError } from '../../core/errors';
import { sharedDirectoryPath } from '../../directory/database';
import type { JobRecord } from '../../directory/job-records';
import { insertRequestSchema } from '../insert/insert-request';
import { extractRequestSchema } from '../subset/extract-request';

const requestSchema = z.discriminatedUnion('kind', [extractRequestSchema, insertRequestSchema]);

/** What a panel or the command line asks a process to do. It holds no password, and no leave to change production. */
export type Request = z.infer<typeof requestSchema>;

export function requestOf({ id, request }: JobRecord): Request {
  const { data } = requestSchema.safeParse(request);
  if (!data) throw new KinsetError(`Job ${id} is of a kind that this kinset does not know. Upgrade kinset.`);
  return data;
}

export function titleOf(request: Request): string {
  const database = basename(request.database.address.replace(/\?.*/, ''));
  if (request.kind === 'insert') return `${basename(request.file)} into ${database}`;
  return `${request.definition ?? request.start ?? ''} from ${database}${request.output === undefined ? '' : ` to ${basename(request.output)}`}`;
}

function shellWord(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return word.includes("'") && !/["$`\\!]/.test(word)
    ? `"${word}"`
    : `'${word.replaceAll("'", String.raw`'\''`)}'`;
}

type Flags = Record<string, string | number | boolean | readonly string[] | undefined>;

const pairs = (values: Readonly<Record<string, string>> = {}): string[] =>
  Object.entries(values).map((pair) => pair.join('='));

function partsOf(request: Request): { operands: string[]; flags: Flags } {
  const { address, schema } = request.database;
  if (request.kind === 'extract') {
    const { definition, start, where, variables, rowList, withCriteria, rebuild, output, replace } = request;
    const flags = {
      schema,
      definition,
      start,
      where,
      var: pairs(variables),
      'row-list': rowList,
      'with-criteria': withCriteria,
      rebuild,
      output,
      replace,
    };
    return { operands: [address], flags: { ...flags, 'dry-run': output === undefined } };
  }
  const {
    file,
    mode,
    tableModes,
    create,
    extras,
    deleteFirst,
    commitEvery,
    discardLimit,
    rowLimit,
    lockTables,
  } = request;
  const limits = {
    'commit-every': commitEvery,
    'discard-limit': discardLimit,
    'row-limit': rowLimit,
    'lock-tables': lockTables,
  };
  return {
    operands: [file, address],
    flags: {
      schema,
      mode: mode === 'insert' ? undefined : mode,
      'table-mode': pairs(tableModes),
      create,
      with: extras?.join(),
      'delete-first': deleteFirst,
      ...limits,
    },
  };
}

/** The shell command that does the same, a line for each flag. */
export function commandLines(request: Request, allowProduction = false): string[] {
  const { operands, flags } = partsOf(request);
  const all: Flags = {
    ...flags,
    'allow-production': allowProduction && request.kind === 'insert',
    directory: sharedDirectoryPath(),
  };
  const lines = Object.entries(all).flatMap(([name, value]) => {
    if (!value) return [];
    return value === true
      ? `  --${name}`
      : [value].flat().map((each) => `  --${name} ${shellWord(String(each))}`);
  });
  return [`kinset ${request.kind} ${operands.map(shellWord).join(' ')}`, ...lines].map((line, index) =>
    index < lines.length ? `${line} \\` : line,
  );
}

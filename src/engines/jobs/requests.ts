import { basename } from 'node:path';
import * as z from 'zod/mini';
import { KinsetError } from '../../core/errors';
import type { JobRecord } from '../../directory/job-records';
import {
  archiveRequestSchema,
  deleteRequestSchema,
  deletionAfter,
  type DeleteRequest,
} from '../archive/archive-request';
import { compareRequestSchema } from '../compare/compare-request';
import { convertRequestSchema } from '../convert/convert-request';
import { summaryOf } from '../definitions/summary';
import { insertRequestSchema, type InsertRequest } from '../insert/insert-request';
import { addressesIn, reconcileRequestSchema } from '../reconcile/reconcile-request';
import { postRequestSchema } from '../records/job/post-request';
import { extractRequestSchema } from '../subset/extract-request';
import { utilityRequestSchema } from '../utilities/utility-request';

const requestSchema = z.discriminatedUnion('kind', [
  extractRequestSchema,
  insertRequestSchema,
  convertRequestSchema,
  postRequestSchema,
  compareRequestSchema,
  archiveRequestSchema,
  deleteRequestSchema,
  reconcileRequestSchema,
  utilityRequestSchema,
]);

/** What a panel or the command line asks a process to do. It holds no password, and no leave to change production. */
export type Request = z.infer<typeof requestSchema>;

export function requestOf({ id, request }: JobRecord): Request {
  const { data } = requestSchema.safeParse(request);
  if (!data) throw new KinsetError(`Job ${id} is of a kind that this kinset does not know. Upgrade kinset.`);
  return data;
}

/** The second database of a request that has two. */
export const otherTarget = (request: Request): Request['database'] | undefined =>
  request.kind === 'compare' ? { address: request.definition.source2.open } : undefined;

export const furtherAddresses = (request: Request): string[] =>
  request.kind === 'reconcile' ? addressesIn(request) : [];

/** The part of a request that changes a database, and keeps a record of each row. */
export function changesOf(request: Request): InsertRequest | DeleteRequest | undefined {
  if (request.kind === 'archive') return deletionAfter(request);
  return request.kind === 'insert' || request.kind === 'delete' ? request : undefined;
}

export const mapsOf = (request: Request): InsertRequest['maps'] =>
  request.kind === 'delete' ? undefined : request.maps;

/** As a user knows it. */
export function kindOf(request: Request): string {
  if (request.kind === 'utility') return request.work.tool;
  if (request.kind === 'archive' && request.subset) return 'subset';
  return request.kind !== 'insert'
    ? request.kind
    : request.restore
      ? 'restore'
      : request.load
        ? 'load'
        : 'insert';
}

export function titleOf(request: Request): string {
  const database = basename(request.database.address.replace(/\?.*/, ''));
  if (request.kind === 'post') return database;
  if (request.kind === 'reconcile') return request.definition.name;
  if (request.kind === 'compare') return summaryOf(request.definition);
  if (request.kind === 'insert') return `${basename(request.file)} into ${database}`;
  if (request.kind === 'delete') return `rows of ${basename(request.file)} from ${database}`;
  const rows =
    request.kind === 'utility'
      ? undefined
      : request.kind === 'convert'
        ? request.table
        : (request.definition ?? request.localDefinition?.name ?? request.start);
  return `${rows === undefined ? '' : `${rows} from `}${database}${request.output === undefined ? '' : ` to ${basename(request.output)}`}`;
}

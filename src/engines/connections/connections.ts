import { existsSync } from 'node:fs';
import { KinsetError } from '../../core/errors';
import { isFileUrl, pathOf, STANDARD_INPUT } from '../../core/file-address';
import { typedPath } from '../../core/locations';
import { nearest, sameName, unknownName } from '../../core/names';
import { isArchive } from '../../core/output-file';
import {
  replaceConnection,
  savedConnection,
  savedConnections,
  type SavedConnection,
} from '../../directory/connections';
import { findDefinition } from '../../directory/definitions';
import { openSource } from '../../sources/open-source';
import { isUrl, parseAddress, tlsOf, withOptions } from '../../sources/server/address';
import { passwordFor } from '../../sources/server/passwords';
import type { OpenOptions, Source } from '../../sources/source';
import { legacyTablesAt, openLegacy, withLegacyTables, type LegacyUse } from '../legacy/legacy-tables';

/** Which database, as the user named it. */
export interface Target {
  /** The name of a saved connection or a legacy table, a URL or a path. */
  address: string;
  schema?: string | undefined;
  allowProduction?: boolean | undefined;
}

export interface Opened {
  source: Source;
  /** What opens it again. It holds no password. */
  target: Target;
  name: string;
  isProduction: boolean;
}

const NAME = /^[\p{L}\p{N}_][\p{L}\p{N}_.-]*$/u;

export function addressOf({ address, schema, tls, rootCertificate }: SavedConnection): string {
  return isUrl(address)
    ? withOptions(address, { schema, sslmode: tls, sslrootcert: rootCertificate })
    : address;
}

/** What two spellings of one database have in common. */
function placeOf(address: string): string {
  if (!isUrl(address)) return typedPath(pathOf(address));
  const {
    family,
    host = 'localhost',
    port = family === 'postgres' ? 5432 : 3306,
    database,
  } = parseAddress(address);
  return JSON.stringify([
    family,
    /^(127\.0\.0\.1|::1|\/.*)$/.test(host) ? 'localhost' : host.toLowerCase(),
    port,
    database,
  ]);
}

/** A file of the same name comes first. */
export const legacyMeant = (address: string) =>
  NAME.test(address) && !existsSync(address) && !savedConnection(address) ? legacyTablesAt(address) : [];

/** So does a saved connection. */
const isCollection = (address: string): boolean =>
  NAME.test(address) &&
  !existsSync(address) &&
  !savedConnection(address) &&
  findDefinition('collection', address) !== undefined;

const storablePath = (address: string): string =>
  isFileUrl(address) || address === STANDARD_INPUT ? address : typedPath(address);

/** It throws for what looks like a slip in a connection's name. */
function connectionMeant(address: string, all = savedConnections()): SavedConnection | undefined {
  const saved = all.find(({ name }) => sameName(name, address));
  const meant =
    !saved &&
    NAME.test(address) &&
    !existsSync(address) &&
    nearest(
      address,
      all.map(({ name }) => name),
    );
  if (meant) throw new KinsetError(`There is no connection or file ${address}. Did you mean ${meant}?`);
  return saved;
}

/** A target as it can be stored and used from any folder: without its password, and without leave to change production. */
export function storableTarget({ address, schema }: Target): Target {
  if (!isUrl(address) && /(^|\s)(password|host)=/.test(address))
    throw new KinsetError('Name a server by a URL, such as postgres://user@host/database.');
  return {
    address: isUrl(address)
      ? parseAddress(address).safeUrl
      : legacyMeant(address).length > 0 || isCollection(address)
        ? address
        : (connectionMeant(address)?.name ?? storablePath(address)),
    schema,
  };
}

/** The URL behind a name or a URL; nothing for a file. */
export function serverUrl(address: string): string | undefined {
  const url = isUrl(address) ? address : savedConnection(address)?.address;
  return url !== undefined && isUrl(url) ? url : undefined;
}

/** The password in a URL, or the one that this process has used for its server. */
export function passwordOf(address: string): string | undefined {
  const url = serverUrl(address);
  return url === undefined ? undefined : passwordFor(parseAddress(url));
}

/** Opens a saved connection, a URL or a file. A database that is marked as production is so under any of its names. */
export async function openTarget(
  target: Target,
  options: OpenOptions = {},
  use: LegacyUse = {},
): Promise<Opened> {
  const [all, legacy] = [savedConnections(), legacyMeant(target.address)];
  if (legacy.length > 0) {
    const source = await openLegacy(target.address, legacy, options.readOnlyReason, use);
    return { source, name: source.name, isProduction: false, target };
  }
  if (isCollection(target.address)) {
    const source = await (await import('../archive/collections')).openCollection(target.address, options);
    return { source, name: source.name, isProduction: false, target };
  }
  const saved = connectionMeant(target.address, all);
  let address = saved ? addressOf(saved) : target.address;
  if (target.schema && !isUrl(address)) throw new KinsetError('A file has no schemas to choose from.');
  if (target.schema) address = withOptions(address, { schema: target.schema });

  const marked = all.find((each) => each.production && placeOf(each.address) === placeOf(address));
  const guard =
    marked &&
    !target.allowProduction &&
    `${marked.name} is marked as production. =ALLOW, or --allow-production, permits changes.`;
  if (!isUrl(address) && isArchive(address)) (await import('../archive/usage')).checkUse(typedPath(address));
  const source = await openSource(address, {
    ...options,
    readOnlyReason: options.readOnlyReason ?? (guard || undefined),
  });
  const name = saved ? [saved.name, target.schema].filter(Boolean).join('.') : source.name;
  return {
    source: options.forScripts
      ? source
      : await withLegacyTables(source, name, use).catch(async (error: unknown) => {
          await source.close();
          throw error;
        }),
    name,
    isProduction: marked !== undefined,
    target: { ...target, address: saved?.name ?? source.address },
  };
}

export function connectionNamed(name: string): SavedConnection {
  const found = savedConnection(name);
  if (!found)
    throw unknownName(
      `There is no connection ${name}.`,
      name,
      savedConnections().map((each) => each.name),
    );
  return found;
}

/** A connection in the form in which it is stored. An error names the field at fault. */
export function checkedConnection(connection: SavedConnection): SavedConnection {
  const { name, address, schema, tls, rootCertificate } = connection;
  if (!NAME.test(name))
    throw new KinsetError('A name has letters, digits, _ . and - only.', { field: 'name' });
  if (!isUrl(address)) {
    if (schema ?? tls ?? rootCertificate)
      throw new KinsetError('A file has neither schemas nor TLS.', { field: 'schema' });
    return { ...connection, address: storablePath(address) };
  }
  const { safeUrl, password } = parseAddress(address);
  if (password !== undefined) {
    throw new KinsetError(
      'Passwords are never saved. Take it out of the URL; you are asked for it when it is needed.',
      { field: 'address' },
    );
  }
  const stored = {
    ...connection,
    address: safeUrl,
    rootCertificate: rootCertificate && typedPath(rootCertificate),
  };
  tlsOf((option) => parseAddress(addressOf(stored)).options.get(option));
  return stored;
}

/** Saves a connection, in the place of the one named `replaces` if there is one. */
export function saveConnection(connection: SavedConnection, replaces?: string): void {
  const checked = checkedConnection(connection);
  if (savedConnection(checked.name) && !sameName(checked.name, replaces ?? '')) {
    throw new KinsetError(`There is a connection ${checked.name} already.`, { field: 'name' });
  }
  replaceConnection(replaces ?? checked.name, checked);
}

export interface TestReport {
  engine: string;
  tables: number;
  milliseconds: number;
}

export async function testConnection(address: string, options: OpenOptions): Promise<TestReport> {
  const start = performance.now();
  const source = await openSource(address, { ...options, readOnlyReason: 'This is only a test.' });
  try {
    const { tables } = await source.catalog();
    return {
      engine: source.engine,
      tables: tables.length,
      milliseconds: Math.round(performance.now() - start),
    };
  } finally {
    await source.close();
  }
}

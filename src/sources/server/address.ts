import { readFileSync } from 'node:fs';
import type { ConnectionOptions } from 'node:tls';
import { fileError, KinsetError } from '../../core/errors';
import { typedPath } from '../../core/locations';
import { unknownName } from '../../core/names';
import { listed } from '../../core/wording';

export const TLS_MODES = ['disable', 'prefer', 'require', 'verify-ca', 'verify-full'] as const;

/** A server's URL, taken apart. What it leaves out is nothing here, for the engine's own defaults to fill. */
export interface ServerAddress {
  family: 'postgres' | 'mysql';
  /** The URL without its password: the only form that is shown or stored. */
  safeUrl: string;
  host: string | undefined;
  port: number | undefined;
  user: string | undefined;
  password: string | undefined;
  database: string | undefined;
  /** The URL's options, under the names that PostgreSQL gives them. */
  options: ReadonlyMap<string, string>;
}

const FAMILIES: Record<string, ServerAddress['family']> = {
  postgres: 'postgres',
  postgresql: 'postgres',
  mysql: 'mysql',
  mariadb: 'mysql',
};
const OPTIONS =
  'host port user password schema sslmode sslrootcert sslcert sslkey application_name connect_timeout lock_timeout statement_timeout options server-public-key-path'.split(
    ' ',
  );
const OTHER_NAMES: Record<string, string> = {
  ssl: 'sslmode',
  'ssl-mode': 'sslmode',
  'ssl-ca': 'sslrootcert',
  'ssl-cert': 'sslcert',
  'ssl-key': 'sslkey',
  socket: 'host',
  socketpath: 'host',
};
const OTHER_MODES: Record<string, string> = {
  disabled: 'disable',
  false: 'disable',
  allow: 'prefer',
  preferred: 'prefer',
  required: 'require',
  true: 'verify-full',
  'verify-identity': 'verify-full',
};

export function isUrl(address: string): boolean {
  return /^(?!file:\/\/\/)[\w+]+:\/\//.test(address);
}

/** No message here repeats the URL, since a mistyped one may have its password anywhere. */
export function parseAddress(text: string): ServerAddress {
  const scheme = text.slice(0, text.indexOf(':')).toLowerCase();
  const family = FAMILIES[scheme];
  if (!family)
    throw new KinsetError(
      `kinset cannot open ${scheme}:// addresses. It takes postgres://, mysql:// and mariadb://.`,
    );
  const malformed = new KinsetError(
    `That is not a valid URL. Use ${scheme}://user@host:port/database, and write / ? # % in a password as %2F %3F %23 %25.`,
  );
  const url = URL.parse(text.replace('@/', '@-/'));
  if (!url || url.hash || /@/.test(url.pathname) || /^[^=]*@/.test(url.search)) throw malformed;
  const part = (encoded: string): string | undefined => {
    try {
      return decodeURIComponent(encoded) || undefined;
    } catch {
      throw malformed;
    }
  };
  const options = new Map<string, string>();
  for (const [typed, value] of [...url.searchParams]) {
    const name = OTHER_NAMES[typed.toLowerCase()] ?? typed.toLowerCase();
    if (!OPTIONS.includes(name)) throw unknownName(`A URL has no option ${typed}.`, name, OPTIONS);
    if (/^port$|_timeout$/.test(name) && !/^\d{1,9}$/.test(value))
      throw new KinsetError(`${typed} must be a whole number.`);
    if (name === 'password') url.searchParams.delete(typed);
    options.set(name, value);
  }
  const password = options.get('password') ?? part(url.password);
  url.password = '';
  return {
    family,
    safeUrl: url.href.replace('@-/', '@/'),
    host: options.get('host') ?? part(url.hostname.replace(/^\[|]$|^-$/g, '')),
    port: Number(options.get('port') ?? url.port) || undefined,
    user: options.get('user') ?? part(url.username),
    password,
    database: part(url.pathname.slice(1)),
    options,
  };
}

/** A URL with some options set, over any that it has. */
export function withOptions(address: string, options: Readonly<Record<string, string | undefined>>): string {
  const [base = '', query = ''] = address.split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  for (const [name, value] of Object.entries(options)) {
    // Of two spellings of an option the later counts, so this one goes to the end.
    if (value) parameters.delete(name);
    if (value) parameters.append(name, value);
  }
  return parameters.size > 0 ? `${base}?${parameters.toString()}` : base;
}

export interface Tls {
  /** Whether to go on without it if the server has none. */
  isOptional: boolean;
  checksName: boolean;
  settings: Pick<ConnectionOptions, 'rejectUnauthorized'> & { ca?: Buffer; cert?: Buffer; key?: Buffer };
}

/** The modes mean what they do in libpq: only the verify modes, or a given root, check the certificate. */
export function tlsOf(option: (name: string) => string | undefined): Tls | undefined {
  const typed =
    option('sslmode')?.toLowerCase().replace('_', '-') ?? (option('sslrootcert') ? 'verify-ca' : 'prefer');
  const mode = TLS_MODES.find((known) => known === (OTHER_MODES[typed] ?? typed));
  if (!mode) throw new KinsetError(`The TLS mode must be ${listed(TLS_MODES, 'or')}.`);
  if (mode === 'disable') return undefined;
  const file = (name: string): Buffer | undefined => {
    const path = option(name);
    try {
      return path && path !== 'system' ? readFileSync(typedPath(path)) : undefined;
    } catch (error) {
      throw fileError('read', path ?? '', error);
    }
  };
  const ca = file('sslrootcert');
  const rejectUnauthorized = mode.startsWith('verify') || (mode === 'require' && ca !== undefined);
  return {
    isOptional: mode === 'prefer',
    checksName: mode === 'verify-full',
    settings: { ca, cert: file('sslcert'), key: file('sslkey'), rejectUnauthorized },
  };
}

export function timeouts({ options }: ServerAddress): {
  connectMs: number;
  lockMs: number;
  statementMs: number;
} {
  return {
    connectMs: Number(options.get('connect_timeout') ?? 10) * 1000,
    lockMs: Number(options.get('lock_timeout') ?? 2000),
    statementMs: Number(options.get('statement_timeout') ?? 0),
  };
}

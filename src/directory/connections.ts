import * as z from 'zod/mini';
import { homePath } from '../core/locations';
import { sameName } from '../core/names';
import { YamlStore } from '../core/yaml-store';

const VERSION = 1;

const connectionSchema = z.strictObject({
  name: z.coerce.string(),
  /** A URL without a password, or the path of a file. */
  address: z.string(),
  schema: z.optional(z.string()),
  tls: z.optional(z.string()),
  rootCertificate: z.optional(z.string()),
  production: z._default(z.boolean(), false),
});

const fileSchema = z.strictObject({
  version: z._default(z.literal(VERSION), VERSION),
  connections: z._default(z.array(connectionSchema), []),
});

export type SavedConnection = z.infer<typeof connectionSchema>;

const store = () => new YamlStore(homePath('connections.yaml'), fileSchema, VERSION);

export function savedConnections(): SavedConnection[] {
  return store().read().connections;
}

export function savedConnection(name: string): SavedConnection | undefined {
  return savedConnections().find((connection) => sameName(connection.name, name));
}

/** Puts a connection in the place of the one with a name, or just removes that. */
export function replaceConnection(name: string, connection?: SavedConnection): void {
  store().update((file) => {
    const connections = [
      ...file.connections.filter((other) => !sameName(other.name, name)),
      ...(connection ? [connection] : []),
    ];
    return {
      ...file,
      connections: connections.sort((a, b) => (a.name.toLowerCase() < b.name.toLowerCase() ? -1 : 1)),
    };
  });
}

import { existsSync, mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { stringify } from 'yaml';
import type * as z from 'zod/mini';
import { fileError } from './errors';
import { OutputFile } from './output-file';
import { readYamlFile } from './yaml-file';

/** A small YAML file of the user's that kinset rewrites. An empty mapping must be valid for its schema. */
export class YamlStore<T extends { version: number }> {
  constructor(
    readonly path: string,
    private readonly schema: z.ZodMiniType<T>,
    private readonly newestVersion: number,
  ) {}

  read(): T {
    return existsSync(this.path)
      ? readYamlFile(this.path, this.schema, this.newestVersion)
      : this.schema.parse({});
  }

  /** Changes the file as it is now, since another kinset may have saved meanwhile. */
  update(change: (stored: T) => T): void {
    const text = stringify(change(this.read()));
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
    } catch (error) {
      throw fileError('save', this.path, error);
    }
    const file = new OutputFile(this.path, true);
    file.append(text);
    file.finish();
  }
}

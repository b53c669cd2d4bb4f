import * as z from 'zod/mini';
import { KinsetError } from '../../core/errors';
import { homePath, shippedPath } from '../../core/locations';
import { readYamlFile } from '../../core/yaml-file';
import { YamlStore } from '../../core/yaml-store';
import { siteRules } from '../../directory/site';
import { optionsSchema, type Options } from './options';

const VERSION = 1;

const keysSchema = z.record(
  z.string().check(z.regex(/^F(1?[1-9]|10|2[0-4])$/, 'expected F1 to F24')),
  z.string(),
);
const defaultsSchema = z.strictObject({ options: optionsSchema, keys: keysSchema });
const profileSchema = z.strictObject({
  version: z._default(z.literal(VERSION), VERSION),
  options: z.nullish(z.partial(optionsSchema)),
  keys: z.nullish(keysSchema),
  remembered: z.nullish(z.record(z.string(), z.coerce.string())),
});

type Stored = z.infer<typeof profileSchema>;

/** A user's options, keys and remembered fields, laid over the shipped defaults. */
export class Profile {
  private readonly store = new YamlStore(homePath('profile.yaml'), profileSchema, VERSION);
  readonly site = siteRules();
  /** Told when something could not be saved. It holds for this run all the same. */
  onSaveFailure: ((error: unknown) => void) | undefined;
  /** Off for a run from a script, whose settings should not outlast it. */
  saves = true;
  /** Off in the tutorial, whose fields name what is nowhere else. */
  remembers = true;
  private readonly defaults = readYamlFile(shippedPath('profiles', 'defaults.yaml'), defaultsSchema);
  private stored = this.store.read();

  constructor() {
    if (this.options.nullMark === this.options.delimiter) {
      throw new KinsetError(`${this.store.path}: nullMark and delimiter must differ.`);
    }
  }

  get options(): Options {
    const options = { ...this.defaults.options, ...this.stored.options };
    const { audit, fetchLimit } = this.site;
    if (audit !== 'user') options.audit = audit === 'on';
    if (fetchLimit > 0) options.fetchLimit = Math.min(options.fetchLimit || fetchLimit, fetchLimit);
    return options;
  }

  get keys(): Record<string, string> {
    return { ...this.defaults.keys, ...this.stored.keys };
  }

  /** F13 to F24 repeat F1 to F12 unless they are set. */
  keyCommand(number: number): string {
    return (this.keys[`F${number}`] || this.keys[`F${number - 12}`] || '').trim();
  }

  /** Checks and saves some options. An error names the option as its field. */
  setOptions(changes: Readonly<Record<string, unknown>>): void {
    const now = this.options;
    const result = optionsSchema.safeParse({ ...now, ...changes });
    if (!result.success) {
      const [issue] = result.error.issues;
      const problem =
        issue?.code === 'invalid_format' ? 'Type one punctuation mark.' : 'That value is not allowed here.';
      throw new KinsetError(problem, { field: String(issue?.path[0]) });
    }
    if (result.data.nullMark === result.data.delimiter) {
      throw new KinsetError('The NULL mark and the delimiter must differ.', { field: 'delimiter' });
    }
    this.change('options', changes, now);
  }

  setKeys(keys: Readonly<Record<string, string>>): void {
    this.change('keys', keys, this.keys);
  }

  recall(name: string): string | undefined {
    return this.remembers ? this.stored.remembered?.[name] : undefined;
  }

  remember(name: string, value: string): void {
    if (this.remembers) this.change('remembered', { [name]: value }, this.stored.remembered ?? {});
  }

  /** Writes only what differs, so that it undoes nothing that another kinset has saved. */
  private change(
    part: Exclude<keyof Stored, 'version'>,
    values: object,
    now: Readonly<Record<string, unknown>>,
  ): void {
    const changed = Object.entries(values).filter(([name, value]) => value !== (now[name] ?? ''));
    if (changed.length === 0) return;
    const merged = (stored: Stored): Stored => ({
      ...stored,
      [part]: { ...stored[part], ...Object.fromEntries(changed) },
    });
    this.stored = merged(this.stored);
    if (!this.saves) return;
    try {
      this.store.update(merged);
    } catch (error) {
      this.onSaveFailure?.(error);
    }
  }
}

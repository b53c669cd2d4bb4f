import { KinsetError } from '../../../core/errors';
import { openSource } from '../../../sources/open-source';
import type { OpenOptions, Source } from '../../../sources/source';
import type { Dialog } from '../../dialog/dialog';
import type { Context } from '../../dialog/panel';

const LAST_SOURCE = 'source';

/** What one logical screen works on: its source, which it opens and closes itself. */
export class Workspace {
  private current: Source | undefined;

  constructor(
    readonly dialog: Dialog,
    readonly openOptions: OpenOptions,
  ) {
    this.attach();
  }

  /** Makes this the workspace that the screen's title and Ctrl-C refer to. */
  attach(): void {
    this.dialog.context = () => this.context();
    this.dialog.task.force = () => this.current?.abandon();
  }

  get address(): string | undefined {
    return this.current?.address;
  }

  get lastAddress(): string | undefined {
    return this.dialog.profile.recall(LAST_SOURCE);
  }

  source(): Promise<Source> {
    return this.current
      ? Promise.resolve(this.current)
      : Promise.reject(new KinsetError('No database is open. Option D opens one.'));
  }

  context(state?: string): Context {
    const { current } = this;
    if (!current) return { text: 'no database' };
    return { text: `${current.name} · ${state ?? (current.readOnlyReason ? 'read-only' : current.engine)}` };
  }

  /** Takes a source over. The one before is closed only now, so a failure to open leaves it in use. */
  async adopt(source: Source, remembers = true): Promise<void> {
    await this.close();
    this.current = source;
    if (remembers) this.dialog.profile.remember(LAST_SOURCE, source.address);
  }

  async open(address: string, remembers = true): Promise<void> {
    await this.adopt(await openSource(address, this.openOptions), remembers);
  }

  async close(): Promise<void> {
    await this.current?.close();
    this.current = undefined;
  }
}

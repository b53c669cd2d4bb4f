import { KinsetError } from '../../../core/errors';
import { counted } from '../../../core/wording';
import type { TableMap } from '../../../directory/map-schemas';
import { openTarget, type Opened, type Target } from '../../../engines/connections/connections';
import { relatedCatalog, type RelatedCatalog } from '../../../engines/definitions/related-catalog';
import type { InsertRequest } from '../../../engines/insert/insert-request';
import { legacyTables } from '../../../engines/legacy/legacy-tables';
import type { OpenOptions, Source } from '../../../sources/source';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import type { Context } from '../../dialog/panel';

const legacyStamp = (): string => JSON.stringify(legacyTables());

/** What one logical screen works on: its source, which it opens and closes itself. */
export class Workspace {
  /** What the SQL editor last held. */
  sqlText = '';
  /** What the last process made or used, for the next panel to offer. */
  readonly recent: {
    program?: string;
    file?: string | undefined;
    destination?: string;
    converted?: string;
    job?: string;
    comparison?: string | undefined;
    archive?: string | undefined;
    /** What the archive panel starts with, in the tutorial. */
    archiving?: Record<string, string>;
    localMap?: TableMap;
    tableModes: Map<string, NonNullable<InsertRequest['tableModes']>>;
  } = { tableModes: new Map() };
  /** The access definitions of the sessions that are open, one on top of another. */
  readonly openDefinitions = new Set<string>();
  private current: Opened | undefined;
  private legacyStamp = '';
  /** Ends the log entry of the archive that is open. */
  private endUse: (() => void) | undefined;

  constructor(
    readonly dialog: Dialog,
    private readonly baseOptions: OpenOptions,
  ) {
    this.attach();
  }

  /** Makes this the workspace that the screen's title and Ctrl-C refer to. */
  attach(): void {
    this.dialog.context = () => this.context();
    this.dialog.task.force = () => this.current?.source.abandon();
  }

  get openOptions(): OpenOptions {
    const { dialog } = this;
    return {
      ...this.baseOptions,
      notify: (text) => dialog.mention(text),
      askPassword: (place) =>
        showForm(dialog, 'workspace/password', {
          intro: `For ${place}`,
          submit: (fields) => fields.text('password'),
        }),
    };
  }

  get target(): Target | undefined {
    return this.current?.target;
  }

  /** The one used last, in any run. Leave to change production data is never remembered. */
  get lastTarget(): Target | undefined {
    const { profile } = this.dialog;
    const address = profile.recall('source');
    return address === undefined ? undefined : { address, schema: profile.recall('schema') || undefined };
  }

  get opened(): Opened {
    if (!this.current) throw new KinsetError('No database is open. Option D opens one.');
    return this.current;
  }

  get source(): Source {
    return this.opened.source;
  }

  /** The tables as they are now, with the directory's keys and relationships. */
  freshCatalog(): Promise<RelatedCatalog> {
    this.source.refreshCatalog();
    return relatedCatalog(this.source);
  }

  async refreshDirectory(): Promise<void> {
    const { tables } = await this.freshCatalog();
    this.dialog.say(
      `Read ${counted(tables.length, 'table')} anew, for the panels that you open from now on.`,
    );
  }

  context(state?: string): Context {
    if (!this.current) return { text: 'no database' };
    const { name, source, isProduction } = this.current;
    const parts = [
      name,
      isProduction && 'PRODUCTION',
      state ?? (source.readOnlyReason ? 'read-only' : source.engine),
    ];
    return { text: parts.filter(Boolean).join(' · '), alarming: isProduction };
  }

  /** Takes a source over. The one before is closed only now, so a failure to open leaves it in use. */
  async adopt(opened: Opened, remembers = true): Promise<void> {
    await this.close();
    [this.current, this.legacyStamp] = [opened, legacyStamp()];
    if (opened.source.description?.facts.get('kind') === 'archive')
      this.endUse = (await import('../../../engines/archive/usage')).startUse('BROW', opened.source.address);
    if (!remembers || opened.source.comparison) return;
    this.dialog.profile.remember('source', opened.target.address);
    this.dialog.profile.remember('schema', opened.target.schema ?? '');
  }

  async open(target: Target, remembers = true): Promise<void> {
    this.dialog.task.progress('Connecting');
    await this.adopt(await openTarget(target, this.openOptions), remembers);
  }

  /** Opens the source again if the legacy tables beside it are no longer those of the directory. */
  async meetLegacyTables(): Promise<void> {
    const { target } = this;
    if (target && this.legacyStamp !== legacyStamp()) await this.open(target, false);
  }

  /** A further connection to the same database, for the caller to close. */
  async openAnother(options: OpenOptions): Promise<Source> {
    return (await openTarget(this.opened.target, { ...this.openOptions, ...options })).source;
  }

  async close(): Promise<void> {
    await this.current?.source.close();
    this.endUse?.();
    this.current = this.endUse = undefined;
  }
}

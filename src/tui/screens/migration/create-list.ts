import { KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { writeTextFile } from '../../../core/output-file';
import { counted, listed } from '../../../core/wording';
import { fullName } from '../../../directory/definition-schemas';
import {
  canBeMade,
  createObject,
  ddlText,
  dropObjects,
  inCreationOrder,
  tryToCreate,
} from '../../../engines/create/create';
import { planCreation, type PlannedObject } from '../../../engines/create/creation-plan';
import { grantsOn, parseGrant } from '../../../engines/create/grants';
import type { ExtractFile } from '../../../sources/extract/extract-file';
import type { Source } from '../../../sources/source';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import { confirm, TextPanel } from '../../dialog/text-panel';
import type { Workspace } from '../workspace/workspace';
import { destinationIn, withFileAndDestination } from './destination';

type Status = 'SELECT' | 'UNSEL' | 'EXISTS' | 'CHANGED' | 'CONFLICT' | 'PENDING' | 'CREATED';

const DROPPED: Record<string, Status[]> = {
  ALL: ['EXISTS', 'CHANGED', 'CREATED'],
  EXIsts: ['EXISTS'],
  CONflicts: ['CONFLICT'],
  CHAnged: ['CHANGED'],
  CREated: ['CREATED'],
};

/** The objects that a file describes, each with how it stands in the destination. The lines are their ids. */
class CreateList {
  readonly panel: ListPanel<string>;
  private objects = new Map<string, PlannedObject>();
  private readonly choices = {
    names: new Map<string, string>(),
    places: new Map<string, PlannedObject['place']>(),
    leftOut: new Set<string>(),
  };
  private readonly marks = {
    selected: new Set<string>(),
    pending: new Set<string>(),
    created: new Set<string>(),
  };

  constructor(
    private readonly dialog: Dialog,
    private readonly file: ExtractFile,
    private readonly source: Source,
    private readonly obstacle: string | undefined,
  ) {
    const on =
      (act: (objects: PlannedObject[]) => unknown): ListHandler<string> =>
      async (ids) => {
        await this.replan();
        await act(ids.flatMap((id) => this.objects.get(id) ?? []));
      };
    const withOwn = (objects: PlannedObject[]): PlannedObject[] =>
      this.all.filter((other) =>
        objects.some(
          ({ tables }) =>
            other.kind !== 'view' &&
            tables[0] &&
            (other.tables[0] === tables[0] ||
              (!other.drop &&
                !other.isPartOfTable &&
                other.place === 'database' &&
                other.tables.includes(tables[0]))),
        ),
      );
    this.panel = new ListPanel<string>(dialog, 'migration/objects', {
      title: `Create in ${source.name}`,
      items: [],
      cells: (id) => this.cells(id),
      edit: (id, _, name) => this.rename(id, name),
      submit: () => undefined,
      lineHandlers: () => ({
        S: on((objects) => this.select(objects, true)),
        U: on((objects) => this.select(objects, false)),
        I: on((objects) =>
          dialog.show(
            new TextPanel(dialog, 'dialog/details', ddlText(objects) || 'It has no statement of its own.', {
              title: 'SQL',
            }),
          ),
        ),
        CR: on((objects) => this.create(objects)),
        CRA: on((objects) =>
          this.create([...new Set([...objects, ...this.having(['SELECT'], withOwn(objects))])]),
        ),
        DR: on((objects) => this.drop(objects)),
        DRA: on((objects) => this.dropAll(this.having(DROPPED.ALL ?? [], withOwn(objects)))),
        DB2: on((objects) => this.move(objects, 'database')),
        OPT: on((objects) => this.move(objects, 'directory')),
      }),
      handlers: (list) => ({
        END: () => list.close(),
        CREATE: () => this.replan().then(() => this.review(this.having(['SELECT', 'PENDING']))),
        DROP: (operands) => {
          const which = operands.keyword(...Object.keys(DROPPED));
          if (which === undefined) throw operands.error('Say which.');
          return this.dropAll(this.having(DROPPED[which] ?? []));
        },
        OUTPUT: (operands) => this.output(operands),
        SELECT: (operands) => this.selectAll(operands, true),
        UNSELECT: (operands) => this.selectAll(operands, false),
        SHOW: (operands) => this.show(operands),
        GRANT: ({ text }) => this.grant(text),
      }),
    });
    this.panel.prepare = async () => {
      await this.replan();
      this.panel.items = this.all.filter(this.isShown).map(({ id }) => id);
    };
  }

  private get all(): PlannedObject[] {
    return [...this.objects.values()];
  }

  private plannedFor = '';
  private isShown: (object: PlannedObject) => boolean = () => true;

  private async replan(): Promise<void> {
    const { source, choices } = this;
    const state = JSON.stringify([[...choices.names], [...choices.places], [...choices.leftOut]]);
    if (state === this.plannedFor) return;
    source.refreshCatalog();
    this.objects = new Map(
      planCreation(this.file, source, await source.catalog(), { ...choices, spellsOutAll: true }).map(
        (object) => [object.id, object],
      ),
    );

    this.plannedFor = state;
  }

  private statusOf({ id, presence, isOptional }: PlannedObject): Status {
    const { selected, pending, created } = this.marks;
    if (created.has(id)) return 'CREATED';
    if (presence !== 'absent') return presence.toUpperCase() as Status;
    if (pending.has(id)) return 'PENDING';
    return selected.has(id) || (!isOptional && !this.choices.leftOut.has(id)) ? 'SELECT' : 'UNSEL';
  }

  private having(statuses: readonly Status[], among = this.all): PlannedObject[] {
    return among.filter((object) => statuses.includes(this.statusOf(object)));
  }

  private cells(id: string): Record<string, string> {
    const object = this.objects.get(id);
    if (!object) return {};
    const { kind, name, place, tables, notes } = object;
    const isPart = ['primary key', 'index', 'relationship', 'trigger'].includes(kind);
    return {
      name,
      status: this.statusOf(object),
      kind: `${isPart ? ' ' : ''}${kind}`,
      place: place === 'directory' ? 'Dir' : 'DB',
      table: isPart ? (tables[0]?.label ?? '') : '',
      notes: notes.length > 0 ? '!' : '',
    };
  }

  private rename(id: string, name: string): void {
    const object = this.objects.get(id);
    if (name === object?.name) return;
    if (object?.kind !== 'index' && object?.kind !== 'relationship')
      throw new KinsetError('Only an index or a relationship can get another name. RESET puts it back.');
    if (name === '') this.choices.names.delete(id);
    else this.choices.names.set(id, name);
  }

  private select(objects: readonly PlannedObject[], isWanted: boolean): void {
    for (const { id } of objects) {
      this.marks.pending.delete(id);
      this.marks.selected[isWanted ? 'add' : 'delete'](id);
      this.choices.leftOut[isWanted ? 'delete' : 'add'](id);
    }
  }

  private selectAll(operands: Operands, isWanted: boolean): void {
    operands.keyword('ALL');
    operands.done();
    this.select(this.having([isWanted ? 'UNSEL' : 'SELECT'], this.all.filter(this.isShown)), isWanted);
  }

  private show(operands: Operands): void {
    const typed = operands.text.trim().toUpperCase().replace(/E?S$/, '');
    const word = { PK: 'PRIMARY', FK: 'REL' }[typed] ?? typed.replace(/^UNSELECT.*/, 'UNSEL');
    const fits = (object: PlannedObject): boolean =>
      word === 'ALL' ||
      [object.kind.toUpperCase(), this.statusOf(object)].some((own) => own.startsWith(word));
    if (!this.all.some(fits)) throw operands.error('No object is of that kind or status.');
    this.isShown = fits;
  }

  private async grant(text: string): Promise<void> {
    const { dialog, source } = this;
    const grants = grantsOn(source, this.having(DROPPED.ALL ?? []), parseGrant(text));
    if (grants.length === 0) throw new KinsetError('None of the tables is there yet. CREATE ALL makes them.');
    if (!(await this.approves(ddlText(grants)))) return;
    this.checkWritable();
    for (const grant of grants) await createObject(source, grant, dialog.task);
    dialog.say(`Granted on ${counted(grants.length, 'object')}.`);
  }

  private move(objects: readonly PlannedObject[], place: PlannedObject['place']): void {
    for (const { id, kind, name, isFixedInPlace } of objects) {
      if (kind !== 'primary key' && kind !== 'relationship')
        throw new KinsetError('Only a key or a relationship can be in either the database or the directory.');
      if (isFixedInPlace)
        throw new KinsetError(`${name} has expressions, which only the directory can hold.`);
      this.choices.places.set(id, place);
      this.marks.selected.add(id);
    }
  }

  private checkWritable(): void {
    if (this.obstacle) throw new KinsetError(this.obstacle);
  }

  /** An object whose table is not there waits for it. */
  private async create(chosen: readonly PlannedObject[]): Promise<void> {
    const { dialog, marks } = this;
    this.checkWritable();
    const absent = new Set(
      this.all
        .filter(({ kind, presence }) => kind === 'table' && presence === 'absent')
        .flatMap(({ tables }) => tables),
    );
    const [problems, made] = [new Array<string>(), new Array<PlannedObject>()];
    this.plannedFor = '';
    for (const object of inCreationOrder([...new Set([...chosen, ...this.having(['PENDING'])])])) {
      const { id, kind, name, tables, presence, isPartOfTable, notes } = object;
      if (presence !== 'absent') problems.push(`The ${kind} ${name} is there already, or its name is taken.`);
      else if (
        isPartOfTable &&
        !made.some((other) => other.kind === 'table' && other.tables[0] === tables[0]) &&
        tables[0] &&
        !absent.has(tables[0])
      )
        problems.push(`The ${kind} ${name} can be made only with its table.`);
      else if (
        !['table', 'type', 'sequence', 'function'].includes(kind) &&
        tables.some((table) => absent.has(table))
      )
        marks.pending.add(id);
      else {
        const problem = canBeMade(object) ? await tryToCreate(this.source, object, dialog.task) : notes[0];
        marks.pending.delete(id);
        if (problem) {
          problems.push(problem);
          continue;
        }
        marks.created.add(id);
        made.push(object);
        if (kind === 'table' && tables[0]) absent.delete(tables[0]);
      }
    }
    const summary = `Created ${counted(made.length, 'object')}.${marks.pending.size > 0 ? ` Pending: ${marks.pending.size}.` : ''}`;
    if (problems.length > 0) dialog.warn(`${summary} ${problems[0] ?? ''}`, problems.join('\n'));
    else dialog.say(summary);
  }

  private async review(objects: readonly PlannedObject[]): Promise<void> {
    if (objects.length === 0) throw new KinsetError('No object is selected.');
    const text = ddlText(objects) || '-- These go into the directory, and need no SQL.';
    if (await this.approves(text)) await this.create(objects);
  }

  private approves(sql: string): Promise<true | undefined> {
    return this.dialog.show(
      new TextPanel<true>(this.dialog, 'migration/ddl', sql, {
        handlers: (self) => ({ RUN: () => self.close(true) }),
      }),
    );
  }

  /** What the directory had before may serve other databases too. */
  private dropAll(objects: readonly PlannedObject[]): Promise<void> {
    return this.drop(objects.filter(({ id, place }) => place === 'database' || this.marks.created.has(id)));
  }

  private async drop(chosen: readonly PlannedObject[]): Promise<void> {
    const { dialog, source } = this;
    this.checkWritable();
    const objects = chosen.filter(
      ({ presence, drop, definition, kind }) =>
        (drop ?? definition) &&
        presence !== 'absent' &&
        (presence !== 'conflict' || kind === 'table' || kind === 'view'),
    );
    if (objects.length === 0)
      throw new KinsetError(
        'There is nothing of that to drop. A key that is part of its table goes only with it.',
      );
    const tables = objects.filter(({ kind }) => kind === 'table').map(({ name }) => name);
    const kept = objects.flatMap(({ definition }) => (definition ? fullName(definition) : []));
    const question = `${counted(objects.length, 'object')} will be dropped from ${source.name}${tables.length > 0 ? `, with ALL rows of ${listed(tables)}` : ''}.${kept.length > 0 ? ` The directory loses ${listed(kept)}, for every database.` : ''} This cannot be undone.`;
    if (!(await confirm(dialog, 'Drop them?', question))) return;
    this.plannedFor = '';
    const problems = await dropObjects(source, objects, dialog.task);
    await this.replan();
    for (const { id, presence } of this.all) if (presence === 'absent') this.marks.created.delete(id);
    if (problems.length > 0) dialog.warn(problems[0] ?? '', problems.join('\n'));
    else dialog.say(`Dropped ${counted(objects.length, 'object')}.`);
  }

  private async output(operands: Operands): Promise<void> {
    await this.replan();
    const [replace, all, unselected] = ['REPlace', 'ALL', 'UNSELected'].map(
      (word) => operands.keyword(word) !== undefined,
    );
    const path = typedPath(operands.last() ?? 'create.sql');
    const isWanted = (object: PlannedObject): boolean =>
      (all === true || object.presence === 'absent') &&
      (unselected === true || this.statusOf(object) !== 'UNSEL');
    await writeTextFile(path, [ddlText(this.all.filter(isWanted))], replace ?? false);
    this.dialog.say(`The SQL is written to ${path}.`);
  }
}

export async function createForm(workspace: Workspace, file = workspace.recent.file): Promise<void> {
  const { dialog, recent } = workspace;
  await showForm(dialog, 'migration/create', {
    values: { file, destination: recent.destination },
    startsIn: file === undefined ? 'file' : 'destination',
    async submit(fields) {
      const target = await destinationIn(workspace, fields);
      const how = { creates: true, isTrial: workspace.openOptions.readOnlyReason !== undefined };
      if (target)
        await withFileAndDestination(workspace, fields, target, how, (file, source, obstacle) =>
          dialog.show(new CreateList(dialog, file, source, obstacle).panel),
        );
      return undefined;
    },
  });
}

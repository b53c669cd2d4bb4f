import { stringify } from 'yaml';
import * as z from 'zod/mini';
import { DefinitionFault, type Place } from '../../../core/definition-fault';
import { itemAt, KinsetError } from '../../../core/errors';
import { sameName } from '../../../core/names';
import { listed, sentence } from '../../../core/wording';
import { describeIssue, likeliest } from '../../../core/yaml-file';
import {
  fullName,
  KIND_NAMES,
  SCHEMAS,
  type Definition,
  type DefinitionOf,
  type Kind,
} from '../../../directory/definition-schemas';
import { definitionNamed } from '../../../directory/definitions';
import { header } from '../../../directory/schema-parts';
import { checkWithoutDatabase } from '../../../engines/definitions/transfer';
import type { Dialog } from '../../dialog/dialog';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import type { Handlers } from '../../dialog/panel';
import { confirm } from '../../dialog/text-panel';
import { objectList } from '../definitions/object-list';
import { askNewName, Draft, editAttributes } from '../definitions/saving';
import { editPart, valueAtPath, type FieldShapes, type Holder } from './part-form';
import { editAsYaml } from './yaml-editor';

/** One of the lists that a definition has. */
export interface PartKind extends FieldShapes {
  /** The word after ADD, with its shortest form in capitals. */
  word: string;
  list: string;
  form: string;
  /** The list is by name. With `value`, each name has only that one field. */
  byName?: { value?: string };
  describe?: (part: Holder, at: number) => { name?: string; summary: string };
}

export interface Part {
  kind: PartKind;
  at: number | string;
}

export interface PartsOptions<D extends Definition> {
  id: string;
  kinds: readonly PartKind[];
  settings: FieldShapes & { form: string };
  /** What else would be affected if a part went. */
  usersOf?: (definition: D, part: Part) => string[];
  /** Looks for faults that need not keep it from being saved, such as a file that is not there yet. */
  review?: (definition: D) => Promise<void>;
  handlers?: (editor: PartsEditor<D>) => Handlers;
  lineHandlers?: (editor: PartsEditor<D>) => Record<string, ListHandler<Part>>;
}

export const flowText = (value: unknown): string =>
  stringify(value, { collectionStyle: 'flow', flowCollectionPadding: false, lineWidth: 0 })
    .trim()
    .replace(/^[[{](.*)[\]}]$/s, '$1');

/** A definition that is made of lists: a line for each part, a form for each kind of part, and YAML for all the rest. */
class PartsEditor<D extends Definition> {
  private readonly draft: Draft<D>;
  private readonly list: ListPanel<Part>;

  constructor(
    readonly dialog: Dialog,
    definition: D,
    revision: number | undefined,
    private readonly options: PartsOptions<D>,
  ) {
    this.draft = new Draft(dialog, definition, revision);
    this.list = new ListPanel<Part>(dialog, options.id, {
      items: [],
      cells: (part) => this.cellsOf(part),
      submit: () => undefined,
      lineHandlers: () => ({
        S: ([part]) => part && this.edit(part),
        D: ([part]) => part && this.remove(part),
        R: ([part]) => part && this.repeat(part),
        ...options.lineHandlers?.(this),
      }),
      handlers: (list) => ({
        END: async () =>
          (this.isBlank ? await this.draft.saveEmpty('parts') : await this.save()) ? list.close() : undefined,
        SAVE: () => this.save().then(() => undefined),
        ADD: (operands) => this.add(operands),
        SETTINGS: () => this.editSettings(),
        YAML: async () =>
          void (this.draft.definition = (await editAsYaml(dialog, this.definition)) ?? this.definition),
        ATTRIBUTES: () => editAttributes(dialog, this.definition).then(() => undefined),
        ...options.handlers?.(this),
      }),
    });
  }

  get definition(): D {
    return this.draft.definition;
  }

  private get isBlank(): boolean {
    return this.draft.revision === undefined && this.list.items.length === 0;
  }

  private get parts(): Part[] {
    return this.options.kinds.flatMap((kind) =>
      Object.keys(valueAtPath(this.definition, [kind.list]) ?? {}).map((at) => ({
        kind,
        at: kind.byName ? at : Number(at),
      })),
    );
  }

  private holderOf({ kind: { list, byName }, at }: Part): Holder {
    const value = valueAtPath(this.definition, [list, at]);
    return {
      ...(byName && { name: at }),
      ...(byName?.value ? { [byName.value]: value } : (value as Holder | undefined)),
    };
  }

  private cellsOf(part: Part): Record<string, string> {
    const { name = '', ...rest } = this.holderOf(part);
    return {
      kind: part.kind.word.toLowerCase(),
      name: String(name),
      summary: flowText(rest),
      ...part.kind.describe?.({ name, ...rest }, Number(part.at)),
    };
  }

  /** Takes a changed copy, unless its schema finds something wrong under a place. */
  private adopt(changed: Holder, place: Place): void {
    const isOwn = ({ path }: { path: PropertyKey[] }): boolean =>
      place.length > 0
        ? place.every((part, at) => path[at] === part)
        : !this.options.kinds.some(({ list }) => list === path[0]);
    const issue = likeliest(
      SCHEMAS[this.definition.kind].safeParse(changed).error?.issues.filter(isOwn) ?? [],
    );
    if (issue) throw new DefinitionFault(issue.path.slice(place.length) as Place, describeIssue(issue));
    this.draft.definition = changed as D;
  }

  private put({ kind: { list, byName }, at }: Part, part: Holder): void {
    const [old = [], { name, ...rest }] = [
      valueAtPath(this.definition, [list]) as Holder[] | undefined,
      part,
    ];
    if (!byName)
      return this.adopt({ ...this.definition, [list]: old.toSpliced(Number(at), 1, part) }, [list, at]);
    const [entries, own] = [Object.entries(old) as [string, unknown][], String(name)];
    if (own !== at && entries.some(([each]) => sameName(each, own)))
      throw new DefinitionFault(['name'], `There is a ${own} already.`);
    const place = entries.findIndex(([each]) => each === at);
    entries.splice(place < 0 ? entries.length : place, 1, [own, byName.value ? rest[byName.value] : rest]);
    this.adopt({ ...this.definition, [list]: Object.fromEntries(entries) }, [list, own]);
  }

  private async edit(part: Part, holder = this.holderOf(part)): Promise<void> {
    const { kind } = part;
    await editPart(
      this.dialog,
      kind.form,
      `${sentence(kind.word.toLowerCase()).slice(0, -1)} of ${fullName(this.definition)}`,
      holder,
      kind,
      (changed) => this.put(part, changed),
    );
  }

  private newPart(kind: PartKind): Part {
    return { kind, at: kind.byName ? '' : this.parts.filter((each) => each.kind === kind).length };
  }

  private repeat(part: Part): Promise<void> {
    return this.edit(this.newPart(part.kind), this.holderOf(part));
  }

  private add(operands: Operands): Promise<void> {
    const { kinds } = this.options;
    const word = operands.keyword(...kinds.map((kind) => kind.word));
    const kind = kinds.find((each) => each.word === word);
    if (!kind) throw operands.error('Say what to add.');
    return this.edit(this.newPart(kind), {});
  }

  private async remove(part: Part): Promise<void> {
    const [{ kind, at }, users] = [part, this.options.usersOf?.(this.definition, part) ?? []];
    if (users.length > 0 && !(await confirm(this.dialog, 'Delete it?', `${at} is used by ${listed(users)}.`)))
      return;
    const left = Object.entries(valueAtPath(this.definition, [kind.list]) ?? {}).filter(
      ([own]) => own !== String(at),
    );
    Object.assign(this.definition, {
      [kind.list]: kind.byName ? Object.fromEntries(left) : left.map(([, value]: [string, unknown]) => value),
    });
    // The lines that other commands were typed on keep their parts.
    for (const other of this.list.items)
      if (other.kind === kind && typeof other.at === 'number' && other.at > Number(at)) other.at--;
  }

  private async editSettings(): Promise<void> {
    const { settings } = this.options;
    await editPart(
      this.dialog,
      settings.form,
      `Settings of ${fullName(this.definition)}`,
      this.definition,
      settings,
      (changed) => this.adopt(changed, []),
    );
  }

  /** Returns whether it is saved. */
  async save(): Promise<boolean> {
    const issue = likeliest(SCHEMAS[this.definition.kind].safeParse(this.definition).error?.issues ?? []);
    if (issue)
      throw new DefinitionFault(
        issue.path as Place,
        `${describeIssue(issue)}. CANCEL leaves without saving.`,
      );
    checkWithoutDatabase(this.definition);
    const { isChanged } = this.draft;
    if (!(await this.draft.save(true))) return false;
    await (isChanged ? this.options.review?.(this.definition) : undefined)?.catch((error: unknown) => {
      if (!(error instanceof KinsetError)) throw error;
      this.dialog.warn(`Saved, but it cannot run yet. ${error.message}`);
    });
    return true;
  }

  async run(): Promise<void> {
    const { list, dialog, options } = this;
    list.prepare = () => {
      const { parts } = this;
      list.title = `${sentence(KIND_NAMES[this.definition.kind]).slice(0, -1)} ${fullName(this.definition)}`;
      list.items = parts.map(
        (part) => list.items.find(({ kind, at }) => kind === part.kind && at === part.at) ?? part,
      );
      return Promise.resolve();
    };
    if (this.parts.length === 0)
      dialog.say(`ADD ${itemAt(options.kinds, 0).word.toUpperCase()} makes its first part.`);
    await dialog.show(list);
  }
}

/** The list of a kind whose editor is made of parts. */
export function partsList<K extends Kind>(
  dialog: Dialog,
  kind: K,
  blank: Holder,
  options: PartsOptions<DefinitionOf<K>>,
  run: (name: string) => Promise<void>,
): Promise<void> {
  return objectList(dialog, {
    kind,
    pattern: '',
    run: ({ name }) => run(name),
    open({ name }) {
      const { definition, revision } = definitionNamed(kind, name);
      return new PartsEditor(dialog, definition, revision, options).run();
    },
    async create(typed) {
      const name = await askNewName(dialog, kind, typed);
      if (name !== undefined)
        await new PartsEditor(
          dialog,
          { kind, name, ...z.object(header).parse({}), ...structuredClone(blank) } as DefinitionOf<K>,
          undefined,
          options,
        ).run();
    },
  });
}

import { itemAt, KinsetError } from '../../../core/errors';
import { FieldError, type Field, type FileOptions } from '../../../core/record-layout';
import { namesOf } from '../../../core/table';
import { counted } from '../../../core/wording';
import { checkName } from '../../../directory/definitions';
import type { LegacyDefinition } from '../../../directory/legacy-schema';
import { checkLegacyName, legacyColumns, settled } from '../../../engines/legacy/define';
import { specOf, storedPath } from '../../../engines/legacy/legacy-tables';
import { FileSource } from '../../../sources/files/file-source';
import { allItems, fieldTree, type Item } from '../../../sources/files/fixed/field-tree';
import { isFieldNamed } from '../../../sources/files/layouts/read-layout';
import type { Dialog } from '../../dialog/dialog';
import type { LineCall } from '../../dialog/line-commands';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import type { Handlers } from '../../dialog/panel';
import { TextEditorPanel } from '../../dialog/text-editor-panel';
import { Draft, editAttributes, saveAsking } from '../definitions/saving';
import { fieldDetails, NAMES_ONLY, setProperty, shownColumn } from './field-details';
import { previewOf, readingForm } from './reading-form';

const newField = (level: number, number: number): Field => ({
  level,
  name: `FIELD-${number}`,
  type: 'CHR',
  length: 1,
});

/** The fields of a legacy table, from which its other panels are reached. */
export class LegacyEditor {
  private readonly draft: Draft<LegacyDefinition>;
  private readonly list: ListPanel<Field>;
  /** For a file that describes itself: its columns, which can only be looked at. */
  private readonly found: Field[];
  private items = new Map<Field, Item>();
  private isFull: boolean;
  private only = '';

  constructor(
    private readonly dialog: Dialog,
    private readonly definition: LegacyDefinition,
    revision: number | undefined,
  ) {
    const { fields, columns, name } = definition;
    this.draft = new Draft(dialog, definition, revision);
    this.found = columns.map((column) => ({
      level: 5,
      name: column.name,
      type: /CHAR|TEXT/.test(column.type) ? 'CHR' : /INT|DEC|REAL/.test(column.type) ? 'NUM' : 'OTH',
      column: column.name,
    }));
    this.isFull = fields.length + columns.length === 0;
    if (this.isFull) fields.push({ level: 1, name: name.replace(/.*\./, ''), type: 'GRP' }, newField(5, 1));
    this.list = new ListPanel<Field>(dialog, 'records/legacy', {
      title: `Legacy table ${name}`,
      items: [],
      cells: (field) => this.cells(field),
      edit: (field, column, text) => this.edit(field, column, text),
      submit: () => undefined,
      lineHandlers: () => this.lineHandlers(),
      handlers: () => this.handlers(),
    });
    this.list.prepare = () => Promise.resolve(this.refresh());
  }

  async run(): Promise<void> {
    await this.dialog.show(this.list);
  }

  private refresh(): void {
    const { fields } = this.definition;
    this.list.items = [...fields, ...this.found].filter(({ name }) => name.toUpperCase().includes(this.only));
    try {
      this.items = new Map(allItems(fieldTree(fields).items).map((item) => [item.field, item]));
    } catch (error) {
      // VERIFY tells of it. Until then the fields may be half typed.
      if (!(error instanceof FieldError)) throw error;
      this.items.clear();
    }
  }

  private cells(field: Field): Record<string, string> {
    const { level, name, type, length, occurs, dependingOn } = field;
    const item = this.items.get(field);
    return {
      ...{ level: String(level), name, type, column: shownColumn(field) },
      length: item?.isVariable ? 'VAR' : String((type === 'GRP' ? item?.length : length) ?? ''),
      occurs: occurs === undefined ? '' : `${occurs}${dependingOn === undefined ? '' : 'D'}`,
    };
  }

  private checkOpen(needsFull = true): void {
    if (this.found.length > 0)
      throw new KinsetError('This file describes itself, so its columns cannot be changed here.');
    if (needsFull && !this.isFull) throw new KinsetError(NAMES_ONLY);
  }

  private edit(field: Field, column: string, text: string): void {
    this.checkOpen(column !== 'column');
    if (column === 'length' && field.type === 'GRP')
      throw new KinsetError("A group's length follows from its fields.");
    const isTaken = (other: Field): boolean =>
      other !== field && other.type !== 'GRP' && shownColumn(other).toLowerCase() === text.toLowerCase();
    if (column === 'column' && text !== '' && this.definition.fields.some(isTaken))
      throw new KinsetError(`There is a column ${text} already.`);
    setProperty(field, column, column === 'occurs' ? text.replace(/d$/i, '') : text);
    if (column === 'length' || column === 'type')
      Object.assign(field, {
        precision: undefined,
        picture: field.type === 'DAT' || field.form === 'edited' ? field.picture : undefined,
      });
    if (column === 'type' && /DEC|BIN/.test(field.type)) field.sign ??= 'trailing';
  }

  private lineHandlers(): Record<string, ListHandler<Field>> {
    const { fields } = this.definition;
    const changing =
      (change: ListHandler<Field>): ListHandler<Field> =>
      (chosen, call) => {
        this.checkOpen();
        return change(chosen, call);
      };
    const after = (chosen: readonly Field[]): number => fields.indexOf(itemAt(chosen, -1)) + 1;
    const remove = (chosen: readonly Field[]): void =>
      chosen.forEach((field) => fields.splice(fields.indexOf(field), 1));
    const copy = (chosen: readonly Field[], { destination }: LineCall<Field>): void =>
      destination &&
      void fields.splice(
        fields.indexOf(destination.place) + Number(destination.after),
        0,
        ...structuredClone(chosen),
      );
    return {
      Z: async ([field]) => {
        this.checkOpen(false);
        if (field)
          await fieldDetails(
            this.dialog,
            field,
            this.isFull,
            fields.filter(({ redefines }) => redefines && isFieldNamed(field, redefines)),
          );
      },
      I: changing((chosen, { count = 1 }) => {
        const { level, type } = itemAt(chosen, 0);
        const below = type === 'GRP' ? Math.max(level + 1, fields[after(chosen)]?.level ?? 0) : level;
        fields.splice(
          after(chosen),
          0,
          ...Array.from({ length: count }, (_, index) => newField(below, fields.length + index)),
        );
      }),
      D: changing((chosen) => {
        if (chosen.length === fields.length)
          throw new KinsetError('A table needs a field. D on the list of legacy tables deletes it.');
        remove(chosen);
      }),
      R: changing(
        (chosen, { count = 1 }) =>
          void fields.splice(
            after(chosen),
            0,
            ...Array.from({ length: count }, () => structuredClone(chosen)).flat(),
          ),
      ),
      C: changing(copy),
      M: changing((chosen, call) => {
        copy(chosen, call);
        remove(chosen);
      }),
    };
  }

  /** Puts the cursor on the first field that is wrong. */
  private verified(): string[] {
    try {
      return namesOf(legacyColumns(this.definition));
    } catch (error) {
      if (!(error instanceof FieldError)) throw error;
      this.only = '';
      this.refresh();
      this.list.goTo(this.list.items.indexOf(error.at), 'name');
      throw new KinsetError(error.message, { field: this.list.fieldId(error.at, 'name') });
    }
  }

  private preview(definition: LegacyDefinition): Promise<void> {
    this.verified();
    if (definition.file === '') throw new KinsetError('It has no file to try. DATASOURCE names one.');
    const spec = specOf(definition);
    return previewOf(
      this.dialog,
      new FileSource([spec], { address: definition.name, name: definition.name, defaultSchema: spec.schema }),
    );
  }

  private async dataSource(): Promise<void> {
    const { definition, dialog } = this;
    const withSource = async (file: string, reading: FileOptions): Promise<LegacyDefinition> => {
      const given = {
        ...definition,
        file: definition.file !== '' && file === storedPath(definition.file) ? definition.file : file,
        reading,
      };
      return file === ''
        ? given
        : { ...given, reading: (await settled(file, { ...specOf(given), reading })).reading };
    };
    const changed = await readingForm(dialog, {
      title: `Data source of ${definition.name}`,
      intro: 'Without a file, each use must name one. What you leave blank is detected now.',
      file: definition.file && storedPath(definition.file),
      options: definition.reading,
      without: ['layout', 'record', 'when', 'split'],
      preview: async (file, reading) => this.preview(await withSource(file, reading)),
      submit: withSource,
    });
    Object.assign(definition, changed);
  }

  private async criteria(): Promise<void> {
    const { definition, dialog } = this;
    const names = namesOf(legacyColumns({ ...definition, criteria: '' }));
    await dialog.show(
      new TextEditorPanel(dialog, 'records/criteria', {
        title: `Criteria of ${definition.name}`,
        text: definition.criteria,
        completions: () => names,
        handlers: (editor) => ({
          END() {
            const criteria = editor.text.replace(/^\s*WHERE\b/i, '').trim();
            legacyColumns({ ...definition, criteria });
            definition.criteria = criteria;
            editor.close();
          },
        }),
      }),
    );
  }

  private handlers(): Handlers {
    const { dialog, definition, draft } = this;
    return {
      EDIT: () => {
        this.checkOpen(false);
        this.isFull = !this.isFull;
        dialog.say(
          this.isFull ? 'All of each field can be changed now.' : 'Only column names can be changed now.',
        );
      },
      DATASOURCE: () => this.dataSource(),
      CRITERIA: () => this.criteria(),
      LAYOUT: () => this.preview(definition),
      ONLY: (operands) => void (this.only = operands.last()?.toUpperCase() ?? ''),
      SHOW: () => void (this.only = ''),
      VERIFY: () => {
        const columns = counted(this.verified().length, 'column');
        dialog.say(
          `It has ${columns}${definition.fields.length > 0 && !definition.delimiters ? `, in ${counted(fieldTree(definition.fields).length, 'byte')}` : ''}.`,
        );
      },
      SAVE: async (operands) => {
        const name = operands.last();
        this.verified();
        await (name === undefined
          ? draft.save()
          : saveAsking(dialog, { ...definition, name: checkLegacyName(checkName(name)) }, undefined));
      },
      ATTRIBUTES: () => editAttributes(dialog, definition).then(() => undefined),
      END: async () => {
        this.verified();
        if (await draft.save()) this.list.close();
      },
    };
  }
}

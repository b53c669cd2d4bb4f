import { KinsetError } from '../../core/errors';
import { wrap } from '../../core/text-width';
import type { Size } from '../terminal/display';
import type { Canvas } from './canvas';
import type { Dialog } from './dialog';
import { FormFields, type FieldValue } from './form-fields';
import type { Handlers, Help } from './panel';
import type { CommandDefinition, FieldDefinition } from './panel-definition';
import { ScrollingPanel } from './scrolling';

export interface FormOptions<Result> {
  title?: string;
  intro?: string;
  /** In place of the panel's own, where they depend on the data. */
  fields?: readonly FieldDefinition[];
  values?: Readonly<Partial<Record<string, FieldValue>>>;
  /** The field that the cursor starts in, if not the first empty required one. */
  startsIn?: string;
  /** The values came with a command, so the form is not shown. */
  submitsAtOnce?: boolean;
  /** Acts on the values. A result closes the form; an error that names a field puts the cursor there. */
  submit: (fields: FormFields) => Promise<Result | undefined> | Result | undefined;
  handlers?: (form: FormPanel<Result>) => Handlers;
}

/** Labelled fields that Enter submits. Where the panel uses the `settings` commands, END submits too. */
export class FormPanel<Result> extends ScrollingPanel<Result> {
  readonly fields: FormFields;

  constructor(
    dialog: Dialog,
    id: string,
    private readonly options: FormOptions<Result>,
  ) {
    super(dialog, id);
    this.title = options.title ?? this.title;
    this.fields = new FormFields(this, options.fields ?? this.definition.fields, options.values);
    if (this.definition.uses.includes('settings')) this.handlers.END = () => this.enter();
    Object.assign(this.handlers, options.handlers?.(this));
    const start =
      this.fields.firstEmptyRequired ?? (this.definition.popUp ? this.fields.definitions[0] : undefined);
    const name = options.startsIn ?? start?.name;
    if (name !== undefined) this.input.focus(name);
  }

  private linesAt(width: number): (FieldDefinition | { text: string; isHeading?: boolean })[] {
    const intro = this.options.intro ?? this.definition.intro;
    const lead = intro ? [...wrap(intro.trimEnd(), width - 4), ''] : [];
    return [
      ...(this.definition.popUp ? lead : ['', ...lead]).map((text) => ({ text })),
      ...this.fields.definitions.flatMap((field, index) => {
        const heading = field.section === undefined ? [] : [{ text: field.section, isHeading: true }];
        return [...(heading.length > 0 && index > 0 ? [{ text: '' }] : []), ...heading, field];
      }),
    ];
  }

  protected get lineCount(): number {
    return this.linesAt(this.size.width).length;
  }

  override wantedSize(most: Size): Size {
    const width = Math.min(most.width, 90);
    return { width, height: this.linesAt(width).length };
  }

  protected drawLine(canvas: Canvas, index: number): void {
    const line = this.linesAt(this.size.width)[index];
    if (line && 'text' in line)
      canvas.write(line.isHeading ? 1 : 2, 0, line.text, line.isHeading ? 'heading' : 'text');
    else if (line) this.fields.draw(canvas, line);
  }

  override async interact(
    command: CommandDefinition | undefined,
    proceed: () => Promise<void>,
  ): Promise<void> {
    try {
      // Leaving a form that END does not submit needs no valid input.
      if (command?.name !== 'END' || this.handlers.END) this.fields.accept();
      await proceed();
    } catch (error) {
      const field = error instanceof KinsetError ? error.field : undefined;
      const index = this.linesAt(this.size.width).findIndex((line) => 'name' in line && line.name === field);
      if (index >= 0) this.reveal(index);
      throw error;
    }
  }

  override async enter(): Promise<void> {
    const missing = this.fields.firstEmptyRequired;
    if (missing)
      throw new KinsetError(`${missing.label} needs a value.`, { field: missing.name, detail: missing.help });
    const result = await this.options.submit(this.fields);
    this.fields.remember();
    if (result !== undefined) this.close(result);
  }

  override helpAt(): Help | undefined {
    return this.fields.help;
  }
}

export async function showForm<Result>(
  dialog: Dialog,
  id: string,
  options: FormOptions<Result>,
): Promise<Result | undefined> {
  const form = new FormPanel(dialog, id, options);
  return options.submitsAtOnce ? options.submit(form.fields) : dialog.show(form);
}

/** A page of further settings. Gives them as the user left them. */
export async function editSettings(
  dialog: Dialog,
  id: string,
  values: FormFields['all'],
): Promise<FormFields['all']> {
  return (await showForm(dialog, id, { values, submit: (fields) => fields.all })) ?? values;
}

import { KinsetError } from '../../core/errors';
import { textWidth } from '../../core/text-width';
import { grouped, listed } from '../../core/wording';
import type { Canvas } from './canvas';
import type { Help, Panel } from './panel';
import type { FieldDefinition } from './panel-definition';

export type FieldValue = string | number | boolean;

const ARROW = ' ===> ';
const WIDTHS = { number: 7, switch: 1, text: 40, secret: 40, choice: 1 };

function textOf(value: FieldValue): string {
  if (typeof value === 'boolean') return value ? 'Y' : 'N';
  return String(value);
}

function rangeOf({ min = 0, max }: FieldDefinition): string {
  return max === undefined ? `${min} or more` : `${min} to ${grouped(max)}`;
}

function hintOf(field: FieldDefinition): string {
  if (field.hint !== undefined) return field.hint;
  if (field.type === 'number') return rangeOf(field);
  if (field.type === 'switch') return 'Y or N';
  return Object.entries(field.choices ?? {})
    .map((pair) => pair.join(' '))
    .join(', ');
}

/** Typed text in its standard form. It throws if the field cannot take it. */
function checked(field: FieldDefinition, typed: string): string {
  const text = field.type === 'secret' ? typed : typed.trim();
  const refuse = (rule: string): never => {
    throw new KinsetError(`${field.label}: ${rule}.`, { field: field.name, detail: field.help });
  };
  if (field.type === 'number') {
    const number = /^\d[\d,]{0,14}$/.test(text) ? Number(text.replaceAll(',', '')) : NaN;
    const fits = number >= (field.min ?? 0) && number <= (field.max ?? Infinity);
    return fits ? String(number) : refuse(`type a whole number, ${rangeOf(field)}`);
  }
  if (field.type === 'text' || field.type === 'secret') return text;
  const choices = Object.entries(field.choices ?? { Y: 'yes', N: 'no' });
  const [choice] =
    choices.find(([key]) => key.toLowerCase() === text.toLowerCase()) ??
    choices.find(([, meaning]) => text !== '' && meaning.toLowerCase().startsWith(text.toLowerCase())) ??
    [];
  return (
    choice ??
    refuse(
      `type ${listed(
        choices.map(([key]) => key),
        'or',
      )}`,
    )
  );
}

/** The labelled fields of a form, or of the head of a list: their values, checks and help. */
export class FormFields {
  /** Fields that cannot be changed here, and why. */
  readonly protections = new Map<string, string>();
  /** The fields that were typed in before the last Enter or function key. */
  changed = new Set<string>();
  private readonly values = new Map<string, string>();
  private readonly labelWidth: number;

  constructor(
    private readonly panel: Panel<unknown>,
    readonly definitions: readonly FieldDefinition[],
    initial: Readonly<Partial<Record<string, FieldValue>>> = {},
  ) {
    this.labelWidth = Math.min(40, Math.max(0, ...definitions.map(({ label }) => textWidth(label))));
    for (const field of definitions) {
      const remembered = field.remember ? panel.dialog.profile.recall(this.keyOf(field)) : undefined;
      this.set(field.name, initial[field.name] ?? remembered ?? field.default ?? '');
    }
  }

  private keyOf(field: FieldDefinition): string {
    return `${this.panel.definition.id}.${field.name}`;
  }

  text(name: string): string {
    return this.values.get(name) ?? '';
  }

  number(name: string): number {
    return Number(this.text(name));
  }

  isOn(name: string): boolean {
    return this.text(name) === 'Y';
  }

  /** Every value in its field's own type. */
  get all(): Record<string, FieldValue> {
    const typed = ({ name, type }: FieldDefinition): FieldValue => {
      if (type === 'switch') return this.isOn(name);
      return type === 'number' ? this.number(name) : this.text(name);
    };
    return Object.fromEntries(this.definitions.map((field) => [field.name, typed(field)]));
  }

  set(name: string, value: FieldValue): void {
    this.values.set(name, textOf(value));
  }

  get firstEmptyRequired(): FieldDefinition | undefined {
    return this.definitions.find((field) => field.required && this.text(field.name) === '');
  }

  /** Reads what was typed. Returns whether anything was. */
  accept(): boolean {
    const { input } = this.panel;
    const typed = this.definitions.filter(({ name }) => input.edits.has(name));
    this.changed = new Set(typed.map(({ name }) => name));
    for (const field of typed) {
      this.values.set(field.name, checked(field, input.edits.get(field.name) ?? ''));
      input.take(field.name);
    }
    return typed.length > 0;
  }

  remember(): void {
    for (const field of this.definitions) {
      // A URL may have been typed with its password.
      const text = this.text(field.name).replace(
        /(?<=^\w+:\/\/[^/:@]*):.*(?=@)|(?<=^\w+:\/\/.*)[?&]password=.*/gi,
        '',
      );
      if (field.remember) this.panel.dialog.profile.remember(this.keyOf(field), text);
    }
  }

  draw(canvas: Canvas, field: FieldDefinition): void {
    const hint = hintOf(field);
    canvas
      .part({ x: 2, y: 0, width: this.labelWidth, height: canvas.height })
      .write(0, 0, field.label, 'label');
    const x = canvas.write(this.labelWidth + 2, 0, ARROW, 'quiet');
    const longestChoice = field.choices && Math.max(...Object.keys(field.choices).map(textWidth));
    const room = canvas.width - x - (hint ? Math.min(textWidth(hint), 30) + 3 : 1);
    const width = Math.max(1, Math.min(field.width ?? longestChoice ?? WIDTHS[field.type], room));
    const protection = this.protections.get(field.name);
    const [value, secret] = [this.text(field.name), field.type === 'secret'];
    canvas.field({
      id: field.name,
      x,
      y: 0,
      width,
      value,
      style: protection ? 'text' : 'input',
      protection,
      secret,
    });
    canvas.write(x + Math.max(width, WIDTHS.number) + 2, 0, hint, 'quiet');
  }

  get help(): Help | undefined {
    const field = this.definitions.find(({ name }) => name === this.panel.input.current?.id);
    return field && { title: field.label, text: field.help };
  }
}

/** What was typed with commas between. */
export const listIn = (text: string): string[] =>
  text
    .split(',')
    .map((each) => each.trim())
    .filter(Boolean);

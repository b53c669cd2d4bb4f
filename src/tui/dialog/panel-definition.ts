import * as z from 'zod/mini';
import { shippedPath } from '../../core/locations';
import { readYamlFile } from '../../core/yaml-file';

const text = z.optional(z.string());
const flag = z.optional(z.boolean());
const whole = z.optional(z.int());
const listOf = <T extends z.ZodMiniType>(item: T) => z._default(z.array(item), []);

const commandSchema = z.strictObject({
  /** Its capitals are the shortest abbreviation. */
  name: z.string(),
  aliases: listOf(z.string()),
  operands: text,
  help: z.string(),
  /** Its name on the key line, if not the command's own. */
  label: text,
  /** It changes data, and so is refused where that is not allowed. */
  writes: flag,
  /** It runs before anything typed on the panel is read. */
  early: flag,
  /** It leaves rows that are still being typed as they are. */
  keepsPending: flag,
  /** It is among the first to leave a full key line. */
  minor: flag,
});

const lineCommandSchema = z.strictObject({
  name: z.string(),
  block: text,
  /** Other spellings, each with a shade of meaning that its handler knows. */
  variants: listOf(z.string()),
  /** What a number after it means: how many lines it covers, how often it acts, or how far it goes, with A for all the way. */
  count: z.optional(z.enum(['lines', 'times', 'levels'])),
  /** It needs a destination, or is one. */
  travels: flag,
  destination: z.optional(z.enum(['after', 'before'])),
  writes: flag,
  help: z.string(),
  /** A word that advertises it at the foot of the panel. */
  hint: text,
});

const fieldSchema = z.strictObject({
  name: z.string(),
  label: z.string(),
  /** Starts a group of fields. */
  section: text,
  type: z._default(z.enum(['text', 'number', 'switch', 'choice', 'secret']), 'text'),
  /** What to type, and what it means. */
  choices: z.optional(z.record(z.string(), z.string())),
  min: whole,
  max: whole,
  width: whole,
  default: text,
  required: flag,
  remember: flag,
  hint: text,
  help: z.string(),
});

const columnSchema = z.strictObject({
  name: z.string(),
  heading: z.string(),
  alignment: z.optional(z.enum(['left', 'right'])),
  /** The most cells; an input column without one takes what is left. */
  width: whole,
  input: flag,
  help: z.string(),
});

const optionSchema = z.strictObject({
  option: z.string(),
  name: z.string(),
  summary: z.string(),
  section: text,
});

const commandSetSchema = z.strictObject({
  title: z.string(),
  commands: listOf(commandSchema),
  lineCommands: listOf(lineCommandSchema),
});

const panelSchema = z.extend(commandSetSchema, {
  help: z.string(),
  intro: text,
  popUp: flag,
  /** What Esc does in a pop-up, if not END. */
  escape: text,
  /** Another panel, whose commands it has after its own. */
  extends: text,
  /** Of those, it lacks the ones that write, and these. */
  onlyReads: flag,
  without: listOf(z.string()),
  /** It puts a question, as opposed to only showing something. */
  asks: flag,
  /** Jumps start here, and END leaves the logical screen. */
  root: flag,
  /** Command sets from panels/commands/ that it has besides the common one. */
  uses: listOf(z.string()),
  options: listOf(optionSchema),
  fields: listOf(fieldSchema),
  columns: listOf(columnSchema),
});

export type CommandDefinition = z.infer<typeof commandSchema>;
export type LineCommandDefinition = z.infer<typeof lineCommandSchema>;
export type FieldDefinition = z.infer<typeof fieldSchema>;
export type ColumnDefinition = z.infer<typeof columnSchema>;
export type CommandSet = z.infer<typeof commandSetSchema>;
export type PanelDefinition = z.infer<typeof panelSchema> & { id: string };

const sets = new Map<string, CommandSet>();
const panels = new Map<string, PanelDefinition>();

export function commandSet(name: string): CommandSet {
  const set =
    sets.get(name) ?? readYamlFile(shippedPath('panels', 'commands', `${name}.yaml`), commandSetSchema);
  sets.set(name, set);
  return set;
}

function inherited(
  { onlyReads, without }: z.infer<typeof panelSchema>,
  { title, commands, lineCommands }: CommandSet,
): CommandSet {
  const isKept = (command: { name: string; writes?: boolean | undefined }): boolean =>
    !(onlyReads && command.writes) && !without.includes(commandName(command));
  return { title, commands: commands.filter(isKept), lineCommands: lineCommands.filter(isKept) };
}

/** A panel by its path under panels/, with the commands of the sets that it uses after its own. */
export function panelDefinition(id: string): PanelDefinition {
  let panel = panels.get(id);
  if (!panel) {
    const own = readYamlFile(shippedPath('panels', `${id}.yaml`), panelSchema);
    const all = [
      own,
      ...own.uses.map(commandSet),
      ...(own.extends ? [inherited(own, panelDefinition(own.extends))] : []),
    ];
    const commands = distinct(all.flatMap((set) => set.commands));
    const base = own.extends === undefined ? undefined : panelDefinition(own.extends);
    // A list's first line command is what Enter does, so those that it adds come last.
    const sets = base?.columns[0] || own.uses.includes('parts') ? [...all.slice(1), own] : all;
    const list = base?.columns[0] && { columns: base.columns, uses: base.uses };
    panel = { ...own, ...list, id, commands, lineCommands: sets.flatMap((set) => set.lineCommands) };
    panels.set(id, panel);
  }
  return panel;
}

export function commandName(command: { name: string }): string {
  return command.name.toUpperCase();
}

/** Of several commands with one name, the first. */
export function distinct(commands: readonly CommandDefinition[]): CommandDefinition[] {
  return commands.filter(
    (command, index) => commands.findIndex((other) => commandName(other) === commandName(command)) === index,
  );
}

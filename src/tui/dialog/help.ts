import { unknownName } from '../../core/names';
import { findCommand } from './command-line';
import type { Dialog } from './dialog';
import { COMMAND_FIELD } from './field-input';
import type { Operands } from './operands';
import { SCROLL_FIELD, type Help, type Panel } from './panel';
import {
  commandName,
  commandSet,
  panelDefinition,
  type CommandDefinition,
  type LineCommandDefinition,
} from './panel-definition';
import { glossary, paragraphs, TextPanel, type TextContent, type TextLine } from './text-panel';

const SCROLL_HELP: Help = {
  title: 'Scroll',
  text:
    'How far UP, DOWN, LEFT and RIGHT move: PAGE a whole page, DATA a page less one line, HALF half a page, ' +
    'CSR up to the cursor, MAX all the way, or a number of lines. The first letter is enough.',
};

export function commandSyntax({ name, aliases, operands }: CommandDefinition): string {
  return [[name, ...aliases].join(', '), operands].filter(Boolean).join(' ');
}

export function lineCommandSyntax({ name, count, block, variants }: LineCommandDefinition): string {
  return [count ? `${name}[${count === 'levels' ? 'n|A' : 'n'}]` : name, block, ...variants]
    .filter(Boolean)
    .join(', ');
}

function section(heading: string, entries: [string, string][], width: number): TextLine[] {
  return entries.length > 0 ? [[], [[heading, 'heading']], ...glossary(entries, width)] : [];
}

function commandSections(panel: Panel<unknown>, width: number): TextLine[] {
  const { commands, lineCommands } = panel.definition;
  const entry = (command: CommandDefinition): [string, string] => [commandSyntax(command), command.help];
  const common = panel.dialog.commandsOf(panel).filter((command) => !commands.includes(command));
  return [
    ...section(
      'Line commands',
      lineCommands.map((command) => [lineCommandSyntax(command), command.help]),
      width,
    ),
    ...section('Commands (the capitals are enough)', commands.map(entry), width),
    ...section(commandSet('common').title, common.map(entry), width),
  ];
}

function panelHelp(panel: Panel<unknown>): TextContent {
  const { help, fields, columns } = panel.definition;
  return (width) => [
    ...paragraphs(help, width),
    ...section(
      'Fields',
      fields.map((field) => [field.label, field.help]),
      width,
    ),
    ...section(
      'Columns',
      columns.map((column) => [column.heading, column.help]),
      width,
    ),
    ...commandSections(panel, width),
    [],
    [['The keyboard', 'heading']],
    ...paragraphs(panelDefinition('dialog/help').help, width),
  ];
}

function commandHelp(command: CommandDefinition): Help {
  return { title: commandName(command), text: `${commandSyntax(command)}\n\n${command.help}` };
}

function helpInContext(dialog: Dialog, panel: Panel<unknown>): Help | undefined {
  const own = panel.helpAt?.();
  const { previousMessage: message } = dialog;
  const field = panel.input.current?.id ?? '';
  if (own?.urgent) return own;
  if (message && (message.detail || message.isCut)) {
    return { title: 'Message', text: [message.text, message.detail].filter(Boolean).join('\n\n') };
  }
  if (field.startsWith('line:')) {
    const text = panel.lineCommands
      .map((command) => `${lineCommandSyntax(command).padEnd(12)}${command.help}`)
      .join('\n');
    return { title: 'Line commands', text };
  }
  const typed = findCommand(dialog.commandsOf(panel), panel.input.edits.get(COMMAND_FIELD) ?? '');
  return field === SCROLL_FIELD ? SCROLL_HELP : (own ?? (typed && commandHelp(typed)));
}

/** HELP: on the failed row, the message, the field or the command at hand, and else on the whole panel. */
export async function showHelp(dialog: Dialog, panel: Panel<unknown>, operands: Operands): Promise<void> {
  const showAll = (content: TextContent): Promise<undefined> =>
    dialog.show(new TextPanel(dialog, 'dialog/help', content, { title: `Help: ${panel.definition.title}` }));
  if (operands.keyword('COMMANDS')) return showAll((width) => commandSections(panel, width).slice(1));
  const word = operands.last();
  const commands = dialog.commandsOf(panel);
  const command = word === undefined ? undefined : findCommand(commands, word);
  if (word !== undefined && !command)
    throw unknownName(`${word} is not a command here.`, word, commands.map(commandName));
  const help = command ? commandHelp(command) : helpInContext(dialog, panel);
  if (!help) return showAll(panelHelp(panel));
  const more = await dialog.show(
    new TextPanel<boolean>(dialog, 'dialog/note', help.text, {
      title: help.title,
      handlers: (note) => ({ HELP: () => note.close(true) }),
    }),
  );
  if (more) await showAll(panelHelp(panel));
}

import { clip, textWidth, wrap } from '../../core/text-width';
import { grouped } from '../../core/wording';
import type { Size } from '../terminal/display';
import type { Area, Canvas, Span } from './canvas';
import { findCommand } from './command-line';
import { COMMAND_FIELD } from './field-input';
import { SCROLL_FIELD, type Context, type Panel } from './panel';
import { commandName, type CommandDefinition } from './panel-definition';
import { scrollFieldText } from './scrolling';

// What surrounds every panel's body: title, command line, pop-up border, message line and key line.

export interface Message {
  text: string;
  style: 'notice' | 'warning' | 'error';
  /** The long form, for HELP. */
  detail?: string | undefined;
  /** Set when it was too long to show whole. */
  isCut?: boolean;
}

export interface Progress {
  label: string;
  done?: number | undefined;
  total?: number | undefined;
}

const SCROLL_LABEL = ' Scroll ===> ';
const MORE = ' F1 says more.';
const GAUGE_WIDTH = 20;

function drawCommandLine(canvas: Canvas, panel: Panel<unknown>): void {
  const x = canvas.write(
    1,
    0,
    panel.definition.options.length > 0 ? 'Option ===> ' : 'Command ===> ',
    'label',
  );
  let end = canvas.width - 1;
  if (panel.hasScrollField) {
    canvas.field({
      id: SCROLL_FIELD,
      x: end - 4,
      y: 0,
      width: 4,
      value: scrollFieldText(panel),
      style: 'input',
    });
    end -= 4 + SCROLL_LABEL.length;
    canvas.write(end, 0, SCROLL_LABEL, 'label');
  }
  canvas.field({ id: COMMAND_FIELD, x, y: 0, width: end - x, value: '', style: 'input' });
}

/** Where a panel's body goes, on a screen whose foot is already taken off. */
export function bodyArea(panel: Panel<unknown>, screen: Size): Area {
  if (!panel.definition.popUp) return { x: 0, y: 2, width: screen.width, height: screen.height - 2 };
  const most = { width: screen.width - 4, height: screen.height - 4 };
  const wanted = panel.wantedSize(most);
  const [width, height] = [
    Math.min(wanted.width, most.width),
    Math.max(1, Math.min(wanted.height, most.height)),
  ];
  return {
    x: Math.floor((screen.width - width) / 2),
    y: 3 + Math.floor((most.height - height) / 2),
    width,
    height,
  };
}

export function drawTitle(canvas: Canvas, title: string, { text, alarming }: Context): void {
  const style = alarming ? 'alarm' : 'title';
  canvas.fill(0, ' ', style);
  const end = canvas.write(
    1,
    0,
    clip(`kinset ─ ${title}`, canvas.width - Math.min(textWidth(text), 36) - 4),
    style,
  );
  const room = canvas.width - end - 3;
  // Of a context that is too long, the end says most.
  canvas.writeRight(
    0,
    `${
      textWidth(text) > room
        ? `…${Array.from(text)
            .slice(1 - room)
            .join('')}`
        : text
    } `,
    style,
  );
}

export function drawFullPanel(canvas: Canvas, panel: Panel<unknown>, body: Area): void {
  drawTitle(canvas, panel.title, panel.context);
  drawCommandLine(canvas.line(1), panel);
  panel.draw(canvas.part(body));
}

export function drawPopUp(canvas: Canvas, panel: Panel<unknown>, body: Area): void {
  const box = canvas.part({ x: body.x - 1, y: body.y - 2, width: body.width + 2, height: body.height + 3 });
  const across = (left: string, middle: string, right: string): string =>
    left + middle.repeat(body.width) + right;
  for (let y = 1; y < box.height - 1; y++) box.write(0, y, across('│', ' ', '│'), 'rule');
  // On a short screen the border lies on the command line, of which stray letters would show beside it.
  if (box.area.y === 1) canvas.fill(1, ' ', 'text');
  box.write(0, 0, across('┌', '─', '┐'), 'rule');
  box.write(0, box.height - 1, across('└', '─', '┘'), 'rule');
  box.write(2, 0, ` ${clip(panel.title, body.width - 4)} `, 'heading');
  drawCommandLine(box.part({ x: 1, y: 1, width: body.width, height: 1 }), panel);
  panel.draw(canvas.part(body));
}

/** The function keys that do something on a panel, less the minor ones where room is short. */
export function keyLine(
  keys: Readonly<Record<string, string>>,
  commands: readonly CommandDefinition[],
  width: number,
): Span[] {
  let entries = Array.from({ length: 12 }, (_, index) => `F${index + 1}`).flatMap((key) => {
    const text = keys[key] ?? '';
    const command = findCommand(commands, text);
    if (!command) return [];
    const words =
      text.trim().toUpperCase() === commandName(command) ? (command.label ?? commandName(command)) : text;
    return {
      key,
      label: ` ${words.charAt(0).toUpperCase()}${words.slice(1, 12).toLowerCase()}  `,
      minor: command.minor,
    };
  });
  const used = (): number => entries.reduce((sum, { key, label }) => sum + key.length + label.length, 0);
  if (used() > width) entries = entries.filter(({ minor }) => !minor);
  while (used() > width) entries.pop();
  return entries.flatMap(({ key, label }): Span[] => [
    [key, 'key'],
    [label, 'quiet'],
  ]);
}

/** Draws a message on line `y` or, if it needs two lines, also on the one that it may spill onto. */
export function drawMessage(canvas: Canvas, y: number, message: Message | undefined, hint: string): void {
  const width = canvas.width - 2;
  const text = message ? message.text + (message.detail ? MORE : '') : '';
  const [first = '', ...rest] = wrap(text.replace(/\s*\n\s*/g, ' '), width);
  const second = rest.length > 1 ? `${clip(rest.join(' '), width - MORE.length)}${MORE}` : rest[0];
  const lines = second === undefined ? [first] : [first, second];
  if (message) message.isCut = rest.length > 1;
  const top = Math.min(y, canvas.height - lines.length);
  lines.forEach((line, index) => {
    canvas.fill(top + index, ' ', 'text');
    canvas.write(1, top + index, line, message?.style);
  });
  if (rest.length === 0 && textWidth(first) + textWidth(hint) + 2 <= width)
    canvas.writeRight(y, `${hint} `, 'quiet');
}

export function gauge(fraction: number, width: number): string {
  const filled = Math.min(width, Math.round(fraction * width));
  return `${'█'.repeat(filled)}${'░'.repeat(width - filled)} ${Math.floor(fraction * 100)}%`;
}

export function progressMessage({ label, done, total }: Progress, seconds: number, advice: string): Message {
  let amount = done ? ` ${grouped(done)}` : '';
  if (done !== undefined && total) amount = ` ${gauge(done / total, GAUGE_WIDTH)}`;
  return { text: `${label}…${amount} ${Math.floor(seconds)} s. ${advice}`, style: 'warning' };
}

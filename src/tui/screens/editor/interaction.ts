import { KinsetError } from '../../../core/errors';
import { counted, listed, sentence } from '../../../core/wording';
import type { EditRow } from '../../../engines/editor/edit-row';
import { Editing, type Job } from '../../../engines/editor/editing';
import { dropDrafts, takeDrafts } from '../../../engines/editor/new-rows';
import { SessionEnded } from '../../../engines/editor/prompts';
import { TransactionLost } from '../../../sources/database-error';
import { readLineCommands, waitingMessage, type LineCall } from '../../dialog/line-commands';
import { CommandRefused } from '../../dialog/panel';
import type { CommandDefinition } from '../../dialog/panel-definition';
import type { EditorPanel } from './editor-panel';
import { lineObstacle, runLineCommand } from './line-actions';
import { rowAt, type LinePlace } from './line-fields';
import type { TypedRow } from './value-fields';

/** Puts typed values into pending rows, and returns the jobs that send those of the other rows. */
export function jobsFor(rows: readonly TypedRow[]): Job[] {
  return rows.flatMap((typed) => {
    const { draft } = typed.row;
    if (!draft) return Editing.overtype(typed, typed.values);
    for (const [column, value] of typed.values) draft.values.set(column, value);
    draft.wanted = true;
    return [];
  });
}

function readCalls(editor: EditorPanel): { calls: LineCall<LinePlace>[]; waitingFor?: string | undefined } {
  const { lineFields, values, session, definition } = editor;
  const unjoined = lineFields.typed(session.chain).find(({ text }) => text.toUpperCase() === 'UNJ')
    ?.place.window;
  // What was typed below a table that is being unjoined goes with it.
  editor.discardTyping(
    (id) => ((lineFields.place(id) ?? values.spot(id))?.window.level ?? 0) > (unjoined?.level ?? Infinity),
  );
  const typed = lineFields.typed(session.chain);
  const windows = session.chain.map((window) =>
    readLineCommands(
      typed.filter(({ place }) => place.window === window),
      definition.lineCommands,
      (command, place) => editor.obstacle(command) ?? lineObstacle(command, place),
    ),
  );
  const waitingFor = windows.find((each) => each.waitingFor)?.waitingFor;
  return { calls: waitingFor ? [] : windows.flatMap(({ calls }) => calls), waitingFor };
}

async function applyTyping(editor: EditorPanel, command: CommandDefinition | undefined): Promise<void> {
  const { dialog, editing, session } = editor;
  await dialog.offerLineCommands(editor);
  const { calls, waitingFor } = readCalls(editor);
  const jobs = jobsFor(editor.values.read());
  editor.discardTyping((id) => !waitingFor || !id.startsWith('line:'));

  const marked = new Set<EditRow | undefined>();
  for (const { command: lineCommand, first } of calls) {
    const row = rowAt(first);
    if (row?.draft && lineCommand.name === 'D') dropDrafts([{ window: first.window, row }]);
    else if (!row?.draft?.wanted) marked.add(row);
  }
  await editing.run([...jobs, ...(command?.keepsPending ? [] : takeDrafts(session, marked))], dialog.task);
  for (const call of calls) await runLineCommand(editor, call);
  if (waitingFor) dialog.warn(waitingMessage(waitingFor));
}

function tallyText({ tally, session }: Editing, canUndo = true): string {
  const counts = {
    updated: tally.updated,
    inserted: tally.inserted,
    deleted: tally.deleted,
    restored: tally.restored,
  };
  const done = Object.entries(counts).flatMap(([verb, rows]) =>
    rows.size > 0 ? `${counted(rows.size, 'row')} ${verb}` : [],
  );
  const left = [
    tally.skipped.size > 0 && `${counted(tally.skipped.size, 'row')} left as the other user had it.`,
    tally.declined.size > 0 && 'Nothing was deleted.',
  ];
  const isNews = canUndo && done.length > 0 && tally.restored.size === 0 && tally.failed.size === 0;
  const advice = session.source.hasUncommitted
    ? 'COMMIT keeps it; UNDO takes it back.'
    : 'UNDO takes it back.';
  return [done.length > 0 && sentence(listed(done)), ...left, isNews && advice].filter(Boolean).join(' ');
}

/** The first refusal of this interaction, with the cursor put on its row. */
function refusal(editor: EditorPanel): KinsetError | undefined {
  const failed = [...editor.editing.tally.failed].filter(([row]) => row.failure);
  const [row, window] = failed[0] ?? [];
  if (!row?.failure || !window) return undefined;
  if (editor.session.chain.includes(window)) editor.goTo(window, row);
  const { message, detail } = row.failure.error;
  const text = `${counted(failed.length, 'row')} refused (E). ${message} ${tallyText(editor.editing)}`.trim();
  return new KinsetError(text, { detail, field: editor.lineFields.idOf(window, row) });
}

/**
 * One Enter or function key: data edits, then line commands, then the command. What the first two changed is
 * committed before the command runs, since that may open a panel and keep others locked out meanwhile.
 */
export async function runInteraction(
  editor: EditorPanel,
  command: CommandDefinition | undefined,
  proceed: () => Promise<void>,
): Promise<void> {
  const { editing, dialog } = editor;
  const step = async (work: () => Promise<void>, isLast: boolean): Promise<void> => {
    try {
      await work();
    } finally {
      await // A commit that failed earlier must not keep the command that would mend it from running.
      editing.endInteraction(editor.size.height, isLast || tallyText(editing) !== '');
    }
    const refused = refusal(editor);
    if (refused) throw isLast ? new CommandRefused(refused.message, refused) : refused;
  };
  editing.beginInteraction();
  try {
    await step(() => applyTyping(editor, command), false);
    if (command) await editor.settle();
    await step(proceed, true);
    const summary = tallyText(editing, !dialog.isJumping && !editor.outcome);
    const { message } = dialog;
    if (summary) {
      const text = [summary, message?.text].filter(Boolean).join(' ');
      if (message?.style === 'warning') dialog.warn(text, message.detail);
      else dialog.say(text, message?.detail);
    }
  } catch (error) {
    if (error instanceof SessionEnded) editor.close();
    const summary = tallyText(
      editing,
      !editing.session.settings.autocommit || !editing.session.source.hasUncommitted,
    );
    const isLost = error instanceof TransactionLost || error instanceof SessionEnded;
    if (error instanceof KinsetError && !isLost && summary && editing.tally.failed.size === 0) {
      error.message = `${error.message.replace(' Nothing was lost.', '')} ${summary}`;
    }
    throw error;
  }
}

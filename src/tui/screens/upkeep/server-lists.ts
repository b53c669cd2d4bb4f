import { blamingField, KinsetError } from '../../../core/errors';
import { clip } from '../../../core/text-width';
import { counted, grouped } from '../../../core/wording';
import {
  changesSomething,
  jobsMatching,
  parseServerCommand,
  runServerCommand,
  SERVER_COMMANDS,
  syntaxLines,
} from '../../../engines/upkeep/commands';
import {
  cancelSession,
  isIdle,
  serverState,
  sessionNumbered,
  type StateEntry,
} from '../../../engines/upkeep/server-state';
import type { Source } from '../../../sources/source';
import { upkeepOf } from '../../../sources/upkeep';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';
import { ListPanel, type ListHandler } from '../../dialog/list-panel';
import { showListing } from '../../dialog/listing-panel';
import { confirm, glossary, TextPanel } from '../../dialog/text-panel';
import { openByName } from '../workspace/table-list';
import type { Workspace } from '../workspace/workspace';

const [HISTORY_KEY, MOST_REMEMBERED] = ['upkeep/command.history', 15];

/** On a connection of its own, so that nothing here joins an edit session's transaction. */
export async function withServer(
  workspace: Workspace,
  work: (source: Source) => Promise<void>,
): Promise<void> {
  const source = await workspace.openAnother({ forScripts: true });
  try {
    upkeepOf(source);
    await work(source);
  } finally {
    await source.close();
  }
}

/** An idle session has no statement to stop, so only its end frees its locks. */
async function askToCancel(
  dialog: Dialog,
  source: Source,
  id: string,
  wantsEnd: boolean,
): Promise<string | undefined> {
  if (id === '')
    throw new KinsetError('The server does not say who holds this lock. The list of sessions may show it.');
  if (source.readOnlyReason) throw new KinsetError(source.readOnlyReason);
  const session = await sessionNumbered(source, id);
  const ends = wantsEnd || isIdle(session);
  const effect = ends
    ? 'It is disconnected, and what it has not committed is rolled back.'
    : 'Its statement fails, and it stays connected.';
  const text = `Session ${id} of ${session.user ?? ''} is ${session.state ?? ''}.\n${clip(session.statement ?? '', 300)}\n\n${effect}`;
  return (await confirm(dialog, ends ? 'End the session?' : 'Stop its statement?', text))
    ? cancelSession(source, id, ends)
    : undefined;
}

export function sessionList(workspace: Workspace, view: 'activity' | 'lockWaits'): Promise<void> {
  const { dialog } = workspace;
  return withServer(workspace, async (source) => {
    const cancel =
      (ends: boolean): ListHandler<StateEntry> =>
      async ([entry]) => {
        const done = await askToCancel(dialog, source, entry?.blocker ?? entry?.id ?? '', ends);
        if (done) dialog.say(done);
        await refresh();
      };
    const refresh = async (): Promise<void> =>
      void (list.items = await serverState(source, view, dialog.task.signal));
    const list: ListPanel<StateEntry> = new ListPanel<StateEntry>(
      dialog,
      view === 'activity' ? 'upkeep/activity' : 'upkeep/locks',
      {
        items: await serverState(source, view, dialog.task.signal),
        cells: (entry) => entry,
        lineHandlers: () => ({
          S: ([entry = {}]) =>
            dialog.show(
              new TextPanel(dialog, 'dialog/details', (width) => glossary(Object.entries(entry), width), {
                title: 'Session',
              }),
            ),
          ...{ C: cancel(false), K: cancel(true) },
        }),
        handlers: () => ({ REFRESH: refresh }),
      },
    );
    await dialog.show(list);
  });
}

export function sizeList(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  return withServer(workspace, async (source) => {
    const facts = await serverState(source, 'facts', dialog.task.signal);
    const list = new ListPanel<StateEntry>(dialog, 'upkeep/sizes', {
      intro: facts
        .map(
          ({ fact = '', value = '' }) => `${fact}: ${/^\d+$/.test(value) ? grouped(Number(value)) : value}.`,
        )
        .join(' '),
      items: await serverState(source, 'sizes', dialog.task.signal),
      cells: ({ table = '', data, indexes }) => ({
        table,
        data: grouped(Number(data)),
        indexes: grouped(Number(indexes)),
      }),
      lineHandlers: () => ({ S: ([entry]) => openByName(workspace, 'browse', entry?.table ?? '', {}) }),
    });
    await dialog.show(list);
  });
}

export function commandForm(workspace: Workspace): Promise<void> {
  const { dialog } = workspace;
  const history = (): string[] => (dialog.profile.recall(HISTORY_KEY) ?? '').split('\n').filter(Boolean);
  const keep = (texts: string[]): void =>
    dialog.profile.remember(HISTORY_KEY, texts.slice(0, MOST_REMEMBERED).join('\n'));
  const showSyntax = (code: string): Promise<undefined> =>
    dialog.show(new TextPanel(dialog, 'dialog/details', syntaxLines([code]).join('\n'), { title: 'Syntax' }));
  return withServer(workspace, async (source) => {
    const execute = async (text: string): Promise<void> => {
      const command = blamingField('text', () => parseServerCommand(text));
      keep([text, ...history().filter((each) => each !== text)]);
      if (command.code === 'CT')
        return dialog.say(
          (await askToCancel(dialog, source, command.subject || '?', 'TERMINATE' in command.operands)) ??
            'Nothing was cancelled.',
        );
      const count = counted(jobsMatching(command).filter(({ pending }) => pending).length, 'job');
      if (
        changesSomething(command) &&
        !(await confirm(dialog, 'Remove them?', `${count} could then no longer be restarted.`))
      )
        return;
      await showListing(dialog, text, await runServerCommand(source, command, dialog.task.signal));
    };
    const historyList = () =>
      new ListPanel<string>(dialog, 'upkeep/commands', {
        items: history(),
        cells: (name) => ({ name }),
        lineHandlers: (list) => ({
          E: ([text = '']) => execute(text),
          S: ([text = '']) => showSyntax(parseServerCommand(text).code),
          D: (texts) => keep((list.items = history().filter((each) => !texts.includes(each)))),
        }),
      });
    await showForm(dialog, 'upkeep/command', {
      intro: Object.entries(SERVER_COMMANDS)
        .map(
          ([code, { words, help }]) =>
            `${code}  -${words.join(' ').toUpperCase().padEnd(17)} ${help.replace(/\. .*/, '.')}`,
        )
        .join('\n'),
      async submit(fields) {
        const text = fields.text('text');
        await (text === '?'
          ? dialog.show(historyList())
          : text.toUpperCase() in SERVER_COMMANDS
            ? showSyntax(text.toUpperCase())
            : execute(text));
        return undefined;
      },
    });
  });
}

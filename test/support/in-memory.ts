import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { openTarget } from '../../src/engines/connections/connections';
import { startApplication } from '../../src/tui/application';
import { Profile } from '../../src/tui/dialog/profile';
import { KeyDecoder } from '../../src/tui/terminal/keys';
import { MemoryDisplay } from '../../src/tui/terminal/memory-display';
import { cleanUp } from './clean-up';
import { KEYS, Operator } from './operator';

/** The whole application in this process, drawing to memory instead of a terminal. */
class InMemory extends Operator {
  display = new MemoryDisplay({ width: 80, height: 24 });
  opened = new Set();
  hasEnded = false;
  #isIdle = false;
  #decoder = new KeyDecoder((key) => this.#press(key));

  start(launch) {
    const observer = {
      idle: () => (this.#isIdle = true),
      opened: (panel) => this.opened.add(panel.definition.id),
      message: ({ text, detail }) => {
        if (text.startsWith('Internal error')) this.fault = new Error(`${text}\n${detail}`);
      },
    };
    const { desk, ended } = startApplication(this.display, new Profile(), launch, observer);
    this.desk = desk;
    ended.catch((error) => (this.fault = error)).finally(() => (this.hasEnded = true));
  }

  get lines() {
    return this.display.lines;
  }

  get cursor() {
    return this.display.frame.cursor;
  }

  #press(key) {
    this.#isIdle = false;
    this.display.press(key);
  }

  send(text) {
    if (text === KEYS.Escape) this.#press({ name: 'escape' });
    else this.#decoder.feed(Buffer.from(text));
  }

  async resize(width, height) {
    this.#isIdle = false;
    this.display.resize({ width, height });
    await this.settle();
  }

  async settle() {
    await nextTurn();
    while (!this.#isIdle && !this.hasEnded) await delay(1);
    await this.desk.finishBackgroundWork();
    if (this.fault) throw this.fault;
  }
}

export async function open(database, { session, commands, readOnlyReason, options } = {}) {
  if (options) new Profile().setOptions(options);
  const notices = {};
  const opened = await openTarget(
    { address: database.path },
    { readOnlyReason, notify: (text) => notices.notify(text) },
  );
  cleanUp(() => opened.source.close());
  const app = new InMemory();
  app.start({ opened, notices, session, commands, openOptions: { readOnlyReason } });
  await app.settle();
  return app;
}

export const edit = (database, table, more) => open(database, { session: { mode: 'edit', table }, ...more });
export const browse = (database, table, more) =>
  open(database, { session: { mode: 'browse', table }, ...more });

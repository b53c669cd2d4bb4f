import { KinsetError } from '../core/errors';
import { startApplication, type Launch } from './application';
import type { Message } from './dialog/chrome';
import { Profile } from './dialog/profile';
import { MemoryDisplay } from './terminal/memory-display';

const SIZE = { width: 132, height: 50 };

export interface BatchOutcome {
  /** The last screen, before the session was ended. */
  screen: string[];
  /** Some command gave a warning, such as a FIND without a hit. */
  warned: boolean;
}

/**
 * Runs panel commands with no terminal, then ends the session as END would. The first error, or any question
 * that would need an answer, stops it; whatever is uncommitted then is rolled back.
 */
export function runBatch(launch: Launch, tell: (message: Message) => void): Promise<BatchOutcome> {
  const display = new MemoryDisplay(SIZE);
  const outcome: BatchOutcome = { screen: [], warned: false };
  let isEnding = false;
  const profile = new Profile();
  profile.saves = false;
  return new Promise((resolve, reject) => {
    const { desk, ended } = startApplication(display, profile, launch, {
      settled(message) {
        outcome.warned ||= message.style === 'warning';
        if (message.style !== 'error') tell(message);
      },
      idle(dialog) {
        const panel = dialog.stack.at(-1);
        if (dialog.message?.style === 'error')
          return reject(new KinsetError(dialog.message.text, dialog.message));
        if (panel?.definition.popUp && (dialog.chain.length > 0 || panel.definition.asks)) {
          return reject(
            new KinsetError(`"${panel.title}" needs an answer, and a batch run cannot give one.`),
          );
        }
        if (isEnding) return;
        isEnding = true;
        setImmediate(() => {
          void desk.finishBackgroundWork().then(() => {
            if (outcome.screen.length === 0) outcome.screen = display.lines.slice(2, -2);
            dialog.jump(['X']);
            dialog.refresh();
          });
        });
      },
    });
    ended.then(() => resolve(outcome), reject);
  });
}

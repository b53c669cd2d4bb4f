import { StringDecoder } from 'node:string_decoder';

export type KeyName =
  | 'enter'
  | 'escape'
  | 'tab'
  | 'shift-tab'
  | 'backspace'
  | 'delete'
  | 'insert'
  | 'home'
  | 'end'
  | 'up'
  | 'down'
  | 'left'
  | 'right'
  | 'page-up'
  | 'page-down'
  | 'ctrl-c'
  | 'ctrl-k'
  | 'ctrl-l'
  | 'ctrl-u';

export type Key =
  { name: KeyName } | { name: 'function'; number: number } | { name: 'text' | 'paste'; text: string };

const ESCAPE = '\x1b';
const PASTE_START = '\x1b[200~';
const PASTE_END = '\x1b[201~';
/** How long a lone Esc waits for the rest of a sequence, which a slow link may deliver late. */
const ESCAPE_WAIT_MS = 60;

const CONTROL_KEYS: Record<string, KeyName> = {
  '\r': 'enter',
  '\n': 'enter',
  '\t': 'tab',
  '\b': 'backspace',
  '\x7f': 'backspace',
  '\x03': 'ctrl-c',
  '\x0b': 'ctrl-k',
  '\x0c': 'ctrl-l',
  '\x15': 'ctrl-u',
};
const LETTER_KEYS: Record<string, KeyName> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  F: 'end',
  H: 'home',
  M: 'enter',
  Z: 'shift-tab',
};
const NUMBERED_KEYS: Record<number, KeyName> = {
  1: 'home',
  2: 'insert',
  3: 'delete',
  4: 'end',
  5: 'page-up',
  6: 'page-down',
  7: 'home',
  8: 'end',
};
/** The VT220's codes for F1 to F20. */
const FUNCTION_CODES = [11, 12, 13, 14, 15, 17, 18, 19, 20, 21, 23, 24, 25, 26, 28, 29, 31, 32, 33, 34];
/** What follows Esc: the Linux console's F1-F5, any other CSI sequence, or SS3. */
const SEQUENCE = /^(?:\[\[([A-E])|\[([\d;]*)([@-Z^-~$])|O([\d;]*)([A-Za-z]))/;
const SEQUENCE_START = /^(\[\[|[[O][\d;]*)?$/;

function functionKey(number: number, shifted: boolean): Key {
  return { name: 'function', number: shifted && number <= 12 ? number + 12 : number };
}

/** Splits what a terminal sends into keys. blessed's own reader misses shifted function keys and doubles Enter. */
export class KeyDecoder {
  private readonly utf8 = new StringDecoder('utf8');
  private pending = '';
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly emit: (key: Key) => void,
    private readonly terminalName = '',
  ) {}

  feed(bytes: Buffer): void {
    clearTimeout(this.timer);
    this.pending += this.utf8.write(bytes);
    for (let used = this.decodeOne(); used > 0; used = this.decodeOne())
      this.pending = this.pending.slice(used);
    if (this.pending === '' || this.pending.startsWith(PASTE_START)) return;
    const isLoneEscape = this.pending === ESCAPE;
    this.timer = setTimeout(
      () => {
        this.pending = '';
        if (isLoneEscape) this.emit({ name: 'escape' });
      },
      ESCAPE_WAIT_MS * (isLoneEscape ? 1 : 20),
    );
  }

  /** Emits the first key, and returns how much input it took: nothing if the key is still incomplete. */
  private decodeOne(): number {
    const input = this.pending;
    if (input.startsWith(PASTE_START)) {
      const end = input.indexOf(PASTE_END);
      if (end >= 0) this.emit({ name: 'paste', text: input.slice(PASTE_START.length, end) });
      return end < 0 ? 0 : end + PASTE_END.length;
    }
    if (input.startsWith(ESCAPE)) return this.decodeEscape(input.slice(1));
    const text = /^\P{Cc}+/u.exec(input)?.[0];
    const name = CONTROL_KEYS[input.charAt(0)];
    if (text) this.emit({ name: 'text', text });
    else if (name) this.emit({ name });
    return text?.length ?? (input.startsWith('\r\n') ? 2 : Math.min(input.length, 1));
  }

  private decodeEscape(rest: string): number {
    const match = SEQUENCE.exec(rest);
    if (match) {
      const [, consoleLetter, parameters = match[4], final = match[5]] = match;
      const key = consoleLetter
        ? functionKey('ABCDE'.indexOf(consoleLetter) + 1, false)
        : this.sequenceKey((parameters ?? '').split(';').map(Number), final ?? '');
      if (key) this.emit(key);
      return match[0].length + 1;
    }
    if (SEQUENCE_START.test(rest)) return 0;
    // The Linux console sends Shift-Tab as Esc Tab.
    this.emit({ name: rest.startsWith('\t') ? 'shift-tab' : 'escape' });
    return rest.startsWith('\t') ? 2 : 1;
  }

  private sequenceKey(parameters: number[], final: string): Key | undefined {
    const [code = 0, modifier] = parameters;
    if (final !== '~' && final !== '$') {
      const number = 'PQRS'.indexOf(final) + 1;
      const name = LETTER_KEYS[final];
      return number > 0 ? functionKey(number, (modifier ?? code) === 2) : name && { name };
    }
    const name = NUMBERED_KEYS[code];
    const number = FUNCTION_CODES.indexOf(code) + 1;
    if (name || number === 0) return name && { name };
    // PuTTY and rxvt send Shift-F3 to Shift-F10 as the VT220's F13 to F20; the Linux console starts at Shift-F1.
    if (number > 12 && !this.terminalName.startsWith('linux')) return functionKey(number - 10, true);
    return functionKey(number, modifier === 2 || final === '$');
  }
}

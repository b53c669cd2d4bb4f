import { createContext, Script } from 'node:vm';
import { LuaFactory, type LuaEngine } from 'wasmoon';
import { codeOf, KinsetError, messageOf } from '../../../core/errors';
import { bytesToText, textToBytes } from '../../../core/raw-text';
import { HOST } from './host';

const MOST_MEGABYTES = 64;
/** For what counting steps cannot see: a pattern that backtracks without end, or a finalizer. */
const MOST_SECONDS = 10;

/** What a row's procedure set: a column's position, the value's Lua type, and its text. Null if it rejected the row. */
export type RowSets = [number, string, string][] | null;

/** Data as Lua source. A string's bytes are spelled out, so that none can be taken for code. */
function luaText(data: unknown): string {
  if (typeof data === 'string') {
    const bytes = /^[ -~]*$/.test(data) ? data : textToBytes(data).toString('latin1');
    return `"${bytes.replace(/[^ !#-[\]-~]/g, (byte) => `\\x${byte.charCodeAt(0).toString(16).padStart(2, '0')}`)}"`;
  }
  if (typeof data === 'number' && !Number.isFinite(data)) return `(${Math.sign(data) || 0}/0)`;
  if (typeof data === 'number' || typeof data === 'bigint' || typeof data === 'boolean') return String(data);
  if (data === null || typeof data !== 'object') return 'nil';
  if (Array.isArray(data)) return `{${data.map(luaText).join()}}`;
  return `{${Object.entries(data)
    .map(([key, value]) => `[${luaText(key)}]=${luaText(value)}`)
    .join()}}`;
}

export const fromLua = (bytes: string): string =>
  /^[\0-\x7f]*$/.test(bytes) ? bytes : bytesToText(Buffer.from(bytes, 'latin1'), 'utf8');

/** One Lua state, in a WebAssembly instance of its own that goes when nothing refers to it any more. */
export class Sandbox {
  private readonly context = createContext({});
  private readonly guard = new Script('work()');

  private constructor(
    private readonly engine: LuaEngine,
    private readonly print: (line: string) => void,
  ) {}

  static async start(print: (line: string) => void): Promise<Sandbox> {
    const engine = await new LuaFactory().createEngine({ enableProxy: false, traceAllocations: true });
    engine.global.setMemoryMax(MOST_MEGABYTES << 20);
    engine.global.loadString(HOST, '=host');
    engine.global.runSync();
    return new Sandbox(engine, print);
  }

  perform(step: 'define' | 'hook' | 'rows', ...given: unknown[]): RowSets[] {
    const { global } = this.engine;
    let answer;
    try {
      this.context.work = (): unknown => {
        const top = global.getTop();
        const [text] = global.call('perform', step, given.map(luaText).join()) as unknown[];
        global.setTop(top);
        return text;
      };
      answer = JSON.parse(
        String(this.guard.runInContext(this.context, { timeout: MOST_SECONDS * 1000 })),
      ) as { rows?: RowSets[]; error?: string; printed: string[] };
    } catch (error) {
      const isSlow = codeOf(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' || /timed out/.test(String(error));
      throw new KinsetError(
        isSlow ? `it ran for more than ${MOST_SECONDS} seconds, and was stopped` : messageOf(error),
      );
    }
    answer.printed.map(fromLua).forEach(this.print);
    if (answer.error === undefined) return answer.rows ?? [];
    throw new KinsetError(
      fromLua(answer.error).replace(
        /^not enough memory$/,
        `it needs more than ${MOST_MEGABYTES} MB of memory`,
      ),
    );
  }
}

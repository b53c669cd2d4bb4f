import { KinsetError } from '../../core/errors';
import { isSymbol, isWord, tokenAt, type Lexicon, type Token } from '../../sources/sql/tokens';

export interface ScriptStatement {
  /** From its first word to its last, without the delimiter. */
  text: string;
  /** Where it starts in the script. */
  start: number;
  line: number;
  /** Its first words in capitals, which say what kind it is. */
  lead: string;
  /** It only asks for rows, as far as its words tell. */
  isQuery: boolean;
  /** What .OPTION lines have said up to here about going on after an error or a warning. */
  options: { errors?: boolean; warnings?: boolean };
}

const LEAD_WORDS = 12;
const HAS_BODY = /^((CREATE|ALTER)\b.*\b(TRIGGER|FUNCTION|PROCEDURE|EVENT)|BEGIN NOT ATOMIC)\b/;
const DIRECTIVE = /(?:\.OPTION[ \t]+(?<option>[^\n]*)|DELIMITER[ \t]+(?<delimiter>\S+)[^\n]*)/iy;
const OPTIONS: Record<string, ScriptStatement['options']> = {
  SQLERRORS: { errors: true },
  NOSQLERRORS: { errors: false },
  ERRORS: { warnings: true },
  NOERRORS: { warnings: false },
};

/** Follows brackets and, in a trigger or routine, BEGIN ... END, inside which a semicolon ends nothing. */
class Nesting {
  readonly words: string[] = [];
  private mayWrite = false;
  private brackets = 0;
  private blocks = 0;
  private previous: Token | undefined;

  get isOpen(): boolean {
    return this.brackets > 0 || (this.blocks > 0 && HAS_BODY.test(this.words.join(' ')));
  }

  get isQuery(): boolean {
    return /^(SELECT|VALUES|TABLE|SHOW|WITH)$/.test(this.words[0] ?? '') && !this.mayWrite;
  }

  take(token: Token): void {
    const { previous } = this;
    this.previous = token;
    if (isSymbol(token, '(')) this.brackets++;
    if (isSymbol(token, ')')) this.brackets = Math.max(0, this.brackets - 1);
    if (token.kind !== 'word') return;
    const word = token.text.toUpperCase();
    this.mayWrite ||= /^(INSERT|UPDATE|DELETE|MERGE|INTO)$/.test(word);
    // The number in /*!50003 ... */ is no word of the statement.
    if (this.words.length < LEAD_WORDS && !/^\d/.test(word)) this.words.push(word);
    if (isSymbol(previous, '.') || this.brackets > 0) return;
    if (isWord(previous, 'END')) this.blocks += Number(/^(IF|LOOP|WHILE|REPEAT|FOR)$/.test(word));
    if (word === 'BEGIN' || (word === 'CASE' && !isWord(previous, 'END'))) this.blocks++;
    if (word === 'END') this.blocks--;
  }
}

/** Splits a script into statements. It knows the engine's quotes and comments, trigger bodies, and DELIMITER lines. */
export function splitScript(script: string, lexicon: Lexicon): ScriptStatement[] {
  const statements: ScriptStatement[] = [];
  let [delimiter, options, at] = [';', {} as ScriptStatement['options'], 0];
  let [line, counted] = [1, 0];
  const lineOf = (offset: number): number => {
    for (; counted < offset; counted++) if (script.charCodeAt(counted) === 10) line++;
    return line;
  };

  for (let first = tokenAt(script, at, lexicon); first; first = tokenAt(script, at, lexicon)) {
    const { start } = first;
    const startLine = lineOf(start);
    DIRECTIVE.lastIndex = start;
    const directive = DIRECTIVE.exec(script)?.groups;
    if (directive) {
      delimiter = directive.delimiter ?? delimiter;
      for (const word of directive.option?.toUpperCase().match(/[^\s,;]+/g) ?? []) {
        if (!OPTIONS[word])
          throw new KinsetError(
            `Line ${startLine}: .OPTION takes ${Object.keys(OPTIONS).join(', ')}, not ${word}.`,
          );
        options = { ...options, ...OPTIONS[word] };
      }
      at = DIRECTIVE.lastIndex;
      continue;
    }
    if (isSymbol(first, '\\'))
      throw new KinsetError(
        `Line ${startLine}: a line that starts with \\ is a command for another program, not SQL.`,
      );

    const nesting = new Nesting();
    let end = start;
    at = script.length;
    for (let token: Token | undefined = first; token; token = tokenAt(script, token.end, lexicon)) {
      // A delimiter such as $$ can be the end of a word.
      const inWord = token.kind === 'word' ? token.text.indexOf(delimiter) : -1;
      const place = token.start + Math.max(inWord, 0);
      if (script.startsWith(delimiter, place) && (delimiter !== ';' || !nesting.isOpen)) {
        [end, at] = [inWord > 0 ? place : end, place + delimiter.length];
        break;
      }
      if (token.unclosed)
        throw new KinsetError(`Line ${lineOf(token.start)}: the quote that starts there is never closed.`);
      nesting.take(token);
      end = token.end;
    }
    if (end > start)
      statements.push({
        text: script.slice(start, end),
        start,
        line: startLine,
        lead: nesting.words.join(' '),
        isQuery: nesting.isQuery,
        options,
      });
  }
  return statements;
}

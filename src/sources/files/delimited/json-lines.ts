import { KinsetError, messageOf } from '../../../core/errors';
import { LIMITS, type Reading } from '../../../core/record-layout';
import type { Column } from '../../../core/table';
import { sameValue, type Value } from '../../../core/value';
import { excerpt, grouped } from '../../../core/wording';
import type { CodePage } from '../code-pages';
import { fileType, INVALID, type Decoded } from '../codecs/codec';
import { TEXT_NOTATION } from '../codecs/notations';
import { Cursor, spanOf, type Framer, type Span } from '../cursor';
import type { FileBytes } from '../file-bytes';
import { firstEnding, LF, lineFramer, withoutLines } from '../framing/line-framing';
import {
  UNHEEDED,
  type Draft,
  type Faults,
  type FieldView,
  type RecordFile,
  type RecordFormat,
} from '../record-file';
import type { KnownColumn } from './delimited-file';
import { columnsOf, type DelimitedField } from './delimited-format';
import { textEncoding } from './text-encoding';
import { notationFor, ValueProfile } from './value-types';

interface Member {
  name: string;
  /** The value's own text, since JSON.parse would round a number. */
  text: string;
  start: number;
}

const stringOf = (text: string): string =>
  text.includes('\\') ? (JSON.parse(text) as string) : text.slice(1, -1);

function endOfString(line: string, start: number): number {
  let at = start + 1;
  while (line[at] !== '"') at += line[at] === '\\' ? 2 : 1;
  return at + 1;
}

function membersOf(line: string): Member[] {
  try {
    JSON.parse(line);
  } catch (error) {
    throw new KinsetError(`It is not JSON: ${messageOf(error).replace(/, ".*/s, '')}.`);
  }
  if (!/^\s*\{/.test(line)) throw new KinsetError('It is not a JSON object.');
  const members: Member[] = [];
  for (let at = line.indexOf('"'); at >= 0; at = line.indexOf('"', at)) {
    const name = stringOf(line.slice(at, (at = endOfString(line, at))));
    let start = line.indexOf(':', at) + 1;
    while (line.charCodeAt(start) <= 0x20) start++;
    at = start;
    for (let depth = 0; depth > 0 || !',}'.includes(line.charAt(at));) {
      const mark = line.charAt(at);
      depth += Number(mark === '{' || mark === '[') - Number(mark === '}' || mark === ']');
      at = mark === '"' ? endOfString(line, at) : at + 1;
    }
    members.push({ name, text: line.slice(start, at).trimEnd(), start });
  }
  return members;
}

/** An object a line. A nested value is its JSON text. */
class JsonLinesFormat implements RecordFormat {
  readonly columns: Column[];
  private readonly places: Map<string, number>;

  constructor(
    private readonly fields: readonly DelimitedField[],
    private readonly page: CodePage,
  ) {
    this.columns = columnsOf(fields);
    this.places = new Map(fields.map(({ name }, index) => [name, index]));
  }

  private valueOf({ name, text }: Member): Decoded {
    const notation = this.fields[this.places.get(name) ?? -1]?.notation;
    return text === 'null' || !notation ? null : notation.parse(text.startsWith('"') ? stringOf(text) : text);
  }

  decode({ bytes, from, to }: Span, faults: Faults): Value[] {
    const row = Array<Value>(this.fields.length).fill(null);
    let members: Member[] = [];
    try {
      members = membersOf(this.page.slice(bytes, from, to));
    } catch (error) {
      faults.invalid(messageOf(error));
    }
    for (const member of members) {
      const index = this.places.get(member.name);
      const value: Decoded = this.valueOf(member);
      if (index === undefined) faults.note('long');
      else if (value !== INVALID) row[index] = value;
      else
        faults.invalid(
          `${member.name} holds ${excerpt(member.text)}, which is not ${this.fields[index]?.notation.expects ?? ''}.`,
        );
    }
    return row;
  }

  encode(row: Draft, before?: Buffer): Buffer {
    const old = before && this.decode(spanOf(before), UNHEEDED);
    let line = before ? this.page.decode(before) : '{}';
    for (const [index, { name, notation }] of this.fields.entries()) {
      const value = row[index] ?? null;
      if (old && (row[index] === undefined || sameValue(value, old[index] ?? null))) continue;
      const members = membersOf(line);
      const member = members.findLast((each) => each.name === name);
      const plain = value === null ? 'null' : notation.format(value);
      const isString =
        value !== null &&
        ['text', 'date'].includes(notation.type.kind) &&
        !(/^[[{]/.test(member?.text ?? '') && isJson(plain));
      const [text, end] = [isString ? JSON.stringify(plain) : plain, line.lastIndexOf('}')];
      line = member
        ? line.slice(0, member.start) + text + line.slice(member.start + member.text.length)
        : `${line.slice(0, end)}${members.length > 0 ? ',' : ''}${JSON.stringify(name)}:${text}${line.slice(end)}`;
    }
    return this.page.encode(line);
  }

  inspect({ bytes, from, to }: Span): FieldView[] {
    const line = this.page.slice(bytes, from, to);
    if (!isJson(line) || !/^\s*\{/.test(line))
      return [
        {
          name: '(line)',
          type: '',
          offset: 0,
          bytes: Buffer.from(bytes.subarray(from, to)),
          value: null,
          state: 'invalid',
          remark: 'a JSON object',
        },
      ];
    return membersOf(line).map((member) => {
      const value: Decoded = this.valueOf(member);
      const notation = this.fields[this.places.get(member.name) ?? -1]?.notation;
      return {
        ...{
          name: member.name,
          type: notation?.type.declared.replace(' BLOB', '') ?? '',
          value: value === INVALID ? null : value,
        },
        ...{
          offset: this.page.encode(line.slice(0, member.start)).length,
          bytes: this.page.encode(member.text),
        },
        ...(value === INVALID
          ? { state: 'invalid', remark: notation?.expects }
          : { state: value === null ? 'blank' : 'value' }),
      };
    });
  }
}

function isJson(text: string): boolean {
  try {
    return JSON.parse(text) !== undefined && !/[\r\n]/.test(text);
  } catch {
    return false;
  }
}

const isBlank = ({ bytes, from, to }: Span): boolean =>
  bytes[from] !== 0x7b && bytes.subarray(from, to).every((byte) => byte <= 0x20);

function detectedColumns(
  file: FileBytes,
  framer: Framer,
  page: CodePage,
  { onInvalid = 'stop', allText }: Reading,
): KnownColumn[] {
  const found = new Map<string, { kinds: Set<string>; profile: ValueProfile }>();
  for (const cursor = new Cursor(file, framer); cursor.next();) {
    try {
      for (const { name, text } of isBlank(cursor)
        ? []
        : membersOf(page.slice(cursor.bytes, cursor.from, cursor.to))) {
        const column = found.get(name) ?? { kinds: new Set(), profile: new ValueProfile(false) };
        if (found.set(name, column).size > LIMITS.columns)
          throw new KinsetError(`There are more than ${grouped(LIMITS.columns)} names.`);
        const kind = Number.isFinite(Number(text)) ? 'number' : /^[tf]/.test(text) ? 'boolean' : 'text';
        if (text !== 'null') column.kinds.add(kind);
        if (kind === 'number') column.profile.add(Buffer.from(text), 0, text.length);
      }
    } catch (error) {
      if (!(error instanceof KinsetError)) throw error;
      if (onInvalid === 'stop' || found.size > LIMITS.columns)
        throw new KinsetError(`${file.name}, line ${grouped(file.lineAt(cursor.start))}: ${error.message}`);
    }
  }
  if (found.size === 0) throw new KinsetError(`${file.name} has no values, so it has no columns.`);
  return Array.from(found, ([name, { kinds, profile }]) => {
    const [kind = 'text'] = kinds.size === 1 && !allText ? kinds : [];
    const number =
      profile.withPoint.type ??
      (profile.withPoint.areAll ? TEXT_NOTATION.type : fileType({ kind: 'float', bits: 64 }));
    return {
      name,
      type: kind === 'number' ? number : kind === 'boolean' ? fileType({ kind }) : TEXT_NOTATION.type,
    };
  });
}

export function openJsonLines(file: FileBytes, given: Reading, known?: readonly KnownColumn[]): RecordFile {
  const { own, page, start } = textEncoding(file, given.encoding);
  const ending = firstEnding(file.read(0, 1 << 16)) ?? Buffer.of(LF);
  const framer = lineFramer(
    file,
    withoutLines(file, { start, end: file.size }, LF, given.fileHeader, given.fileTrailer),
    ending,
  );
  const fields = (known ?? detectedColumns(file, framer, page, given)).map(({ name, type }) => ({
    name,
    notation: notationFor(type),
  }));
  return {
    ...{ bytes: file, framer, format: new JsonLinesFormat(fields, page), skips: isBlank },
    ...{
      reading: { ...given, from: 'jsonl', encoding: own.name },
      how: `${own.name}, JSON Lines`,
      isNotable: own.name !== 'utf-8' && !given.encoding,
    },
  };
}

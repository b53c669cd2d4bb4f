import { blamingField, itemAt, KinsetError, messageOf, withoutUndefined } from '../../../core/errors';
import { counted, excerpt, grouped } from '../../../core/wording';
import type { RecordSettings } from '../../../directory/utility-schemas';
import type { CodePage } from '../../../sources/files/code-pages';
import { loadExit } from '../../definitions/exits';
import { unpacked, type PlainFile } from './plain-file';

/** Gives the record, changed or not. Nothing drops it, and END also ends the input. */
export type RecordStep = (record: Buffer, number: number) => Buffer | undefined | typeof END_OF_INPUT;

export const END_OF_INPUT = Symbol('end');
const MOST_SEGMENTS = 9;

/** Makes the steps that records of some length go through. Each refuses what cannot fit. */
export class StepMaker {
  readonly counts = { changed: 0, cut: 0, breaks: 0, firstBreak: 0 };

  /** `length` is that of the records at the step being made, unless they are lines. */
  constructor(
    private readonly page: CodePage,
    private length: number | undefined,
  ) {}

  /** Text in the file's code page, or bytes as x'0D0A'. */
  private bytesOf(text: string, field: string): Buffer {
    const [, hex] = /^x'(.*)'$/is.exec(text) ?? [];
    if (hex !== undefined && !/^([\da-f]{2})*$/i.test(hex))
      throw new KinsetError(`${text} needs two hex digits for each byte.`, { field });
    const bytes =
      hex === undefined ? blamingField(field, () => this.page.encode(text)) : Buffer.from(hex, 'hex');
    if (hex === undefined && this.page.decode(bytes) !== text)
      throw new KinsetError(`${this.page.name} cannot hold ${excerpt(text)}.`, { field });
    return bytes;
  }

  private within(end: number, field: string): void {
    if (end > (this.length ?? 1 << 20))
      throw new KinsetError(`Column ${end} is beyond the record length ${this.length ?? 1 << 20}.`, {
        field,
      });
  }

  private range({ start = 1, end = this.length }: RecordSettings): [from: number, to: number] {
    this.within(start, 'start');
    this.within(end ?? 0, 'end');
    if (start > (end ?? start))
      throw new KinsetError(`The start column ${start} is after the end column ${end ?? 0}.`, {
        field: 'end',
      });
    return [start - 1, end ?? Infinity];
  }

  private fitted(bytes: Buffer, width: number): Buffer {
    if (bytes.length < width)
      return Buffer.concat([bytes, Buffer.alloc(width - bytes.length, this.page.blank)]);
    this.counts.cut += Number(bytes.subarray(width).some((byte) => byte !== this.page.blank));
    return bytes.subarray(0, width);
  }

  private overlaid(record: Buffer, at: number, bytes: Buffer): Buffer {
    const own = record.length < at + bytes.length ? this.fitted(record, at + bytes.length) : record;
    own.set(bytes, at);
    return own;
  }

  private phrase({ find = '' }: RecordSettings): Buffer {
    const bytes = this.bytesOf(find, 'find');
    if (bytes.length === 0) throw new KinsetError('Give the text to find (--find).', { field: 'find' });
    return bytes;
  }

  private replacing(settings: RecordSettings): RecordStep {
    const [phrase, text, [from, to]] = [
      this.phrase(settings),
      this.bytesOf(settings.text ?? '', 'text'),
      this.range(settings),
    ];
    return (record) => {
      const [range, pieces] = [record.subarray(from, to), new Array<Buffer>()];
      let done = 0;
      for (let at; (at = range.indexOf(phrase, done)) >= 0; done = at + phrase.length)
        pieces.push(range.subarray(done, at), text);
      if (pieces.length === 0) return record;
      this.counts.changed++;
      const result = Buffer.concat([...pieces, range.subarray(done)]);
      // The end of a line has no width to keep.
      return this.length === undefined && record.length <= to && result.length <= to - from
        ? Buffer.concat([record.subarray(0, from), result])
        : this.overlaid(record, from, this.fitted(result, to - from));
    };
  }

  tool(settings: RecordSettings): RecordStep | undefined {
    const { tool, text, length } = settings;
    if (tool === 'replace') return this.replacing(settings);
    if (tool === 'select') {
      const [phrase, range] = [this.phrase(settings), this.range(settings)];
      return (record) => (record.subarray(...range).includes(phrase) ? record : undefined);
    }
    if (tool === 'resize') {
      if (length === undefined)
        throw new KinsetError('Give the new record length (--length).', { field: 'length' });
      this.length = length;
      return (record) => this.fitted(record, length);
    }
    if (tool !== 'overlay') return undefined;
    if (settings.start === undefined || (text ?? settings.end) === undefined)
      throw new KinsetError('Give the start column, and a text or an end column.', { field: 'start' });
    const given = this.bytesOf(text ?? '', 'text');
    const [from, to] = this.range({
      end: settings.start + given.length - 1,
      ...withoutUndefined(settings),
    } as RecordSettings);
    const bytes = this.fitted(given, to - from);
    return (record) => this.overlaid(record, from, bytes);
  }

  /** FROM:LENGTH=TO, or 'text'=TO, or x'hex'=TO. */
  move(text: string, field: string): RecordStep {
    const [, from = '', length = '', quoted, hex, to = '0'] =
      /^(?:(\d+):(\d+)|'(.*)'|(x'.*'))=(\d+)$/is.exec(text) ?? [];
    if (Number(to) === 0 || (from !== '' && Number(from) * Number(length) === 0))
      throw new KinsetError(`${excerpt(text)} is no move. Write FROM:LENGTH=TO, 'text'=TO or x'hex'=TO.`, {
        field,
      });
    const [constant, start, size] = [
      from === '' ? this.bytesOf(quoted ?? hex ?? '', field) : undefined,
      Number(from) - 1,
      Number(length),
    ];
    this.within(Math.max(start + size, Number(to) - 1 + (constant?.length ?? size)), field);
    return (record) =>
      this.overlaid(
        record,
        Number(to) - 1,
        constant ?? this.fitted(Buffer.from(record.subarray(start, start + size)), size),
      );
  }

  /** Each segment is START:LENGTH, with :P if it is packed. */
  sequence(texts: readonly string[], onBreak: RecordSettings['onBreak'] = 'end'): RecordStep {
    if (texts.length > MOST_SEGMENTS)
      throw new KinsetError(`A sequence has at most ${MOST_SEGMENTS} segments.`, { field: 'sequence' });
    const readers = texts.map((text) => {
      const [, start = '', length = '', kind = ''] = /^([1-9]\d*):([1-9]\d*)(?::([CP]))?$/i.exec(text) ?? [];
      if (start === '')
        throw new KinsetError(`${excerpt(text)} is no segment. Write START:LENGTH, and :P if it is packed.`, {
          field: 'sequence',
        });
      const range = [Number(start) - 1, Number(start) - 1 + Number(length)] as const;
      this.within(range[1], 'sequence');
      return (record: Buffer, number: number): string | bigint => {
        if (!/p/i.test(kind)) return record.toString('latin1', ...range);
        const { digits, isNegative } = unpacked(record.subarray(...range)) ?? {};
        if (digits === undefined)
          throw new KinsetError(
            `Record ${grouped(number)}, column ${start}: hex ${record.toString('hex', ...range)} is not a packed number.`,
          );
        return isNegative ? -BigInt(digits) : BigInt(digits);
      };
    });
    let previous: (string | bigint)[] = [];
    return (record, number) => {
      const { counts } = this;
      if (counts.breaks > 0 && onBreak === 'stop-checking') return record;
      const key = readers.map((read) => read(record, number));
      const at = key.findIndex((value, place) => value !== previous[place]);
      const isBreak = at >= 0 && at < previous.length && itemAt(key, at) < itemAt(previous, at);
      if (isBreak && counts.breaks++ === 0) counts.firstBreak = number;
      if (isBreak && (onBreak === 'end' || onBreak === 'drop'))
        return onBreak === 'end' ? END_OF_INPUT : undefined;
      previous = key;
      return record;
    };
  }

  /** A module's name, and perhaps its parameter after a blank. */
  exit(text: string): RecordStep {
    const [[, name = '', parameter = ''], { length }] = [/^(\S*) ?(.*)$/s.exec(text) ?? [], this];
    const { record: call } = loadExit(name);
    if (typeof call !== 'function')
      throw new KinsetError(`The exit ${name} exports no function called record.`);
    return (record, number) => {
      const failure = (why: string): KinsetError =>
        new KinsetError(`Record ${grouped(number)}: the exit ${name} ${why}.`);
      let result: unknown;
      try {
        result = (call as (...given: unknown[]) => unknown)(Buffer.from(record), parameter, number);
      } catch (error) {
        throw failure(`failed: ${messageOf(error).split('\n')[0] ?? ''}`);
      }
      if (result === null) return undefined;
      if (!(result instanceof Uint8Array) || result.length !== (length ?? result.length))
        throw failure(
          `must return ${length ? counted(length, 'byte') : 'bytes'}, or null to drop the record`,
        );
      return Buffer.from(result);
    };
  }
}

export function stepsFor(
  file: PlainFile,
  settings: RecordSettings,
): { steps: RecordStep[]; counts: StepMaker['counts'] } {
  const { inputExit, before = [], sequence = [], after = [], outputExit } = settings;
  const maker = new StepMaker(file.page, file.length);
  const steps = [
    inputExit && maker.exit(inputExit),
    sequence.length > 0 && maker.sequence(sequence, settings.onBreak),
    ...before.map((text) => maker.move(text, 'before')),
    maker.tool(settings),
    ...after.map((text) => maker.move(text, 'after')),
    outputExit && maker.exit(outputExit),
  ];
  return { steps: steps.filter((step) => typeof step === 'function'), counts: maker.counts };
}

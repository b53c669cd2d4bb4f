import { INTEGER } from '../../core/calls';
import { KinsetError } from '../../core/errors';
import { Batch, Refusal } from '../../core/expression';
import { named, sameName, unknownName } from '../../core/names';
import type { Field } from '../../core/record-layout';
import { namesOf, type Column } from '../../core/table';
import { valueText, type Row, type Value } from '../../core/value';
import type { Alias } from '../../sources/files/layouts/definition-file';
import { LayoutError } from '../../sources/files/layouts/layout';
import { toLatin1 } from './language/latin1';
import { parseTerm, type Names } from './language/parser';
import { asText, call, fieldTerm, KIND_WORDS, literal, rawCall, type Term } from './language/terms';

export interface ScopeOptions {
  aliases?: readonly Alias[] | undefined;
  fields?: readonly Field[] | undefined;
  /** Among several inputs, a name that one lacks is blank there. This is told of it, and says whether that is so. */
  excuses?: ((name: string) => Term | undefined) | undefined;
}

/** The names of one input. A row for it has the columns' values, then its record's number, then its delete mark. */
export class RecordScope implements Names {
  readonly ofRecord: Names['ofRecord'];
  private readonly aliases: { name: string; term: Term }[];

  constructor(
    readonly columns: readonly Column[],
    private readonly options: ScopeOptions = {},
  ) {
    const extra = (offset: number): Term =>
      fieldTerm({ name: '', index: columns.length + offset, type: INTEGER, nullable: false });
    const texts = columns
      .filter(({ type }) => type.kind === 'text')
      .map((column) => fieldTerm(column).expression);
    const counting = (what: 'translated' | 'unassigned') => (): Term =>
      rawCall('N', texts, (...values) =>
        String(toLatin1(values.filter((value) => typeof value === 'string').join(''))[what]),
      );
    this.ofRecord = {
      recno: () => call('N', [extra(0)], (number) => number),
      deleted: () => this.deleteMark ?? call('L', [extra(1)], (mark) => mark === '1'),
      translated: counting('translated'),
      unassigned: counting('unassigned'),
    };
    this.aliases = (options.aliases ?? []).map(({ name, terms, position }) => {
      try {
        return {
          name,
          term: {
            ...parseTerm(terms, { ofRecord: {}, named: (field) => this.fieldAsText(field) }),
            column: undefined,
          },
        };
      } catch (error) {
        throw error instanceof KinsetError
          ? new LayoutError(position, error.message.replace(/^At character \d+: /, ''))
          : error;
      }
    });
  }

  /** Where a text file's definition names a field for that. */
  get deleteMark(): Term | undefined {
    const [mark] = named(this.aliases, 'Delete');
    return mark && call('L', [mark.term], (text) => text.startsWith('*'));
  }

  private field(given: string): Term {
    const name = given.replace(/^DB\./i, '');
    const [column] = named(this.columns, name);
    if (!column) throw unknownName(`There is no field ${name}.`, name, namesOf(this.columns));
    return fieldTerm(column);
  }

  /** A packed field gives all its digits, so that a postal code keeps its zeros. */
  private fieldAsText(name: string): Term {
    const term = this.field(name);
    const field = this.options.fields?.find(
      (each) => each.type === 'DEC' && sameName(each.name, term.column?.name ?? ''),
    );
    return field
      ? call('C', [term], (number) =>
          number.replace(/\d+/, (digits) =>
            digits.padStart((field.precision ?? 0) - (field.scale ?? 0), '0'),
          ),
        )
      : asText(term);
  }

  has(given: string): boolean {
    const [, prefix = '', name = ''] = /^(DB\.|PW\.|USER[.:])?(.*)$/is.exec(given) ?? [];
    return (
      (!/^[PU]/i.test(prefix) && named(this.columns, name).length > 0) ||
      (!/^D/i.test(prefix) && named(this.aliases, name).length > 0)
    );
  }

  named(given: string): Term {
    if (/^AP\./i.test(given)) {
      if (sameName(given, 'AP.NewLine')) return literal('C', '\n');
      throw new KinsetError(`The only field that a job produces is AP.NewLine.`);
    }
    const excused = this.has(given) ? undefined : this.options.excuses?.(given);
    if (excused) return excused;
    const name = given.replace(/^(PW\.|USER[.:])/i, '');
    const [alias] = named(this.aliases, name);
    if (name === given && (!alias || named(this.columns, name).length > 0)) return this.field(given);
    if (!alias) throw unknownName(`There is no alias ${name} in a .def file.`, name, namesOf(this.aliases));
    return alias.term;
  }

  filter(source: string): Term {
    const term = parseTerm(source, this);
    if (term.kind !== 'L')
      throw new KinsetError(`A filter must be true or false, and this is ${KIND_WORDS[term.kind]}.`);
    return term;
  }

  rowFor(row: Row, number: number, isDeleted = false): Row {
    return [...row.slice(0, this.columns.length), BigInt(number), BigInt(isDeleted)];
  }

  /** What cannot be worked out stops the job, and names the record. */
  async values({ expression }: Term, rows: readonly Row[], place: string): Promise<Value[]> {
    return (await new Batch(rows).resultsOf(expression)).map((result, index) => {
      if (!(result instanceof Refusal)) return result;
      throw new KinsetError(
        `${place}, record ${valueText(rows[index]?.[this.columns.length] ?? '')}: ${result.reason}`,
      );
    });
  }

  async passing(filter: Term | undefined, rows: readonly Row[], place: string): Promise<readonly Row[]> {
    const answers = filter && (await this.values(filter, rows, place));
    return answers ? rows.filter((_, index) => answers[index] === 'true') : rows;
  }
}

import { KinsetError } from '../../core/errors';
import { named, sameName, unknownName } from '../../core/names';
import { namesOf, type Column } from '../../core/table';
import { valueAt, valueText, type Row } from '../../core/value';
import { excerpt } from '../../core/wording';
import type { Connection } from '../../sources/sql/connection';
import type { Dialect } from '../../sources/sql/dialect';
import { joined, raw, Sql, sql } from '../../sources/sql/fragment';
import { hostVariables } from '../sql/host-variables';
import { splitScript } from '../sql/splitter';
import { isRowEvent, type ActionEvent } from './events';
import { VARIABLE_NAMES, type ActionVariable } from './variables';

/** What a name after a colon can stand for. */
export interface ActionScope {
  columns: readonly Column[];
  substitutions: Readonly<Record<string, string>>;
}

export interface Answer {
  code: number;
  message: string;
}

export type Variables = (name: ActionVariable) => string | number;

type Piece = Sql | { column: Column; place: number } | { variable: ActionVariable };

const ANSWERS: ActionVariable[] = ['RETURN_CODE', 'RETURN_MESSAGE'];
const ENDS_TRANSACTION = /^(BEGIN|START|COMMIT|END|ROLLBACK|SAVEPOINT|RELEASE|ABORT)\b/;

/** One action's SQL, with its variables found. An error says what is wrong, and not where. */
export class ActionStatement {
  private readonly pieces: Piece[] = [];
  /** The parameters in which a procedure answers, in their order. */
  private readonly outputs: ActionVariable[];
  private readonly mayAnswer: boolean;

  constructor(
    script: string,
    event: ActionEvent,
    scope: ActionScope,
    private readonly dialect: Dialect,
  ) {
    const [statement, second] = splitScript(script, dialect.lexicon);
    if (!statement || second) throw new KinsetError('An action is one statement.');
    const { text, lead } = statement;
    const isCall = /^CALL\b/.test(lead);
    if (ENDS_TRANSACTION.test(lead) || (!isCall && dialect.outsideTransaction.test(lead)))
      throw new KinsetError(
        "It would end kinset's transaction. A procedure can ask for a commit with the return code 3.",
      );
    let done = 0;
    for (const { name, start, end } of hostVariables(statement, dialect.lexicon)) {
      this.pieces.push(raw(text.slice(done, start)), ActionStatement.pieceFor(name, event, scope));
      done = end;
    }
    this.pieces.push(raw(text.slice(done)));
    this.outputs = this.variables.filter((name) => ANSWERS.includes(name));
    if (this.outputs.length > 0 && !isCall)
      throw new KinsetError(
        `Only a CALL can pass :FOP_${this.outputs.join()}. A SELECT answers in a column of that name.`,
      );
    this.mayAnswer = /\bFOP_RETURN_CODE\b/i.test(text);
  }

  private static pieceFor(name: string, event: ActionEvent, { columns, substitutions }: ActionScope): Piece {
    const [column] = named(columns, name);
    if (column && isRowEvent(event)) return { column, place: columns.indexOf(column) };
    const variable = name.toUpperCase().replace(/^FOP_/, '') as ActionVariable;
    if (VARIABLE_NAMES.includes(name.toUpperCase())) return { variable };
    const [, value] = Object.entries(substitutions).find(([own]) => sameName(own, name)) ?? [];
    if (value !== undefined) return raw(` ${value}`);
    if (column) throw new KinsetError(`:${name} is a column, and this event has no row.`);
    throw unknownName(`:${name} is neither a column nor a variable.`, name, [
      ...namesOf(columns),
      ...Object.keys(substitutions),
      ...VARIABLE_NAMES,
    ]);
  }

  get variables(): ActionVariable[] {
    return this.pieces.flatMap((piece) => ('variable' in piece ? piece.variable : []));
  }

  bound(values: Row, variables: Variables): Sql {
    const { dialect } = this;
    const fragments = this.pieces.map((piece): Sql => {
      if (piece instanceof Sql) return piece;
      if ('column' in piece) return dialect.bind(piece.column, valueAt(values, piece.place));
      if (ANSWERS.includes(piece.variable)) return raw(dialect.outputVariable?.(piece.variable) ?? 'NULL');
      const value = variables(piece.variable);
      return typeof value === 'number' ? dialect.number(String(value)) : sql`${value}`;
    });
    return joined(fragments, '');
  }

  async run(connection: Connection, values: Row, variables: Variables, signal: AbortSignal): Promise<Answer> {
    const { outputs, dialect } = this;
    const statement = this.bound(values, variables);
    const holders = outputs.flatMap((name) => dialect.outputVariable?.(name) ?? []);
    if (holders.length > 0)
      await connection.write(raw(`SET ${holders.map((name) => `${name} = NULL`).join()}`));
    if (!this.mayAnswer) {
      await connection.write(statement, signal);
      return { code: 0, message: '' };
    }
    const execution = await connection.execute(statement, signal);
    let answer: Row | undefined;
    for await (const rows of execution.batches) answer ??= rows[0];
    await execution.completion();
    if (holders.length > 0) [answer] = await connection.read(raw(`SELECT ${holders.join()}`));
    const names =
      outputs.length > 0 ? outputs.map((name) => `FOP_${name}`) : namesOf(execution.columns ?? []);
    const [code = '', message = ''] = ANSWERS.map((wanted) =>
      valueText(answer?.[names.findIndex((name) => sameName(name, `FOP_${wanted}`))] ?? ''),
    );
    if (!/^[0-4]?$/.test(code))
      throw new KinsetError(`It returned ${excerpt(code)}, and a return code is 0 to 4.`);
    return { code: Number(code), message };
  }
}

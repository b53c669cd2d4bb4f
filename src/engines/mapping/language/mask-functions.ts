import { callOnColumn, TEXT } from '../../../core/calls';
import { isCharacter } from '../../../core/column-type';
import type { Expression } from '../../../core/expression';
import { valueText } from '../../../core/value';
import { listed } from '../../../core/wording';
import { enciphered } from '../../masks/cipher';
import { fake, FAKE_KINDS, wordLists } from '../../masks/fake';
import { canMask, holdsJson, mask } from '../../masks/mask';
import type { Reader } from './reader';
import { ownColumn, readColumn, valueOf, type Scope } from './scope';

export function maskCall(reader: Reader, scope: Scope): Expression {
  const at = reader.at;
  const column = reader.sees(/\)/y) ? ownColumn(reader, scope) : readColumn(reader, scope.from);
  reader.need(')');
  const { type } = column;
  if (!canMask(scope.from, column))
    throw reader.fault(
      `MASK cannot keep the format of ${holdsJson(scope.from, column) ? 'JSON' : type.declared}. Give the column a literal, or NULL.`,
      at,
    );
  const cipher = scope.run.key().cipher('mask');
  return callOnColumn(type, valueOf(column), (values) =>
    enciphered(values, (value) => mask(cipher, value, type)),
  );
}

export async function fakeCall(reader: Reader, scope: Scope): Promise<Expression> {
  const at = reader.at;
  const typed = (reader.quoted("'") ?? reader.word() ?? '').toLowerCase().replace(/[-_ ]/g, '');
  const kind = FAKE_KINDS.find((each) => each.replace('_', '') === typed);
  if (!kind) throw reader.fault(`FAKE makes ${listed(FAKE_KINDS, 'or')}.`, at);
  const column = reader.takes(',') ? readColumn(reader, scope.from) : ownColumn(reader, scope);
  reader.need(')');
  const { type } = scope.column;
  if (!isCharacter(type))
    throw reader.fault(`FAKE makes text, which ${type.declared} cannot hold. MASK keeps the type.`, at);
  const [lists, hash] = [await wordLists(), scope.run.key().hash(`fake ${kind}`)];
  return callOnColumn({ ...TEXT, length: type.length }, valueOf(column), (values) =>
    fake(
      kind,
      lists,
      hash,
      values.map((value) => valueText(value)),
      type.length ?? Infinity,
    ),
  );
}

import { randomBytes } from 'node:crypto';
import { callOnColumn, UNTYPED } from '../../../core/calls';
import { isNumeric, isTemporal } from '../../../core/column-type';
import { Affinity, type AffinityOptions, type Copy } from '../../masks/affinity';
import { enciphered } from '../../masks/cipher';
import { canMask } from '../../masks/mask';
import type { Parameter, Parameters } from './parameters';
import type { Provider } from './providers';
import { valueOf, type Scope } from './scope';

const LONGEST_KEY = 32;
const LONGEST_VALUE = 1_000_000;
const RULES = { NUMeric: 'numeric', BINary: 'binary', SCAled: 'scaled' } as const;

/** Text in quotes, or the value of the environment variable that follows an @. */
function secretIn(parameters: Parameters, parameter: Parameter): string {
  const { text, isQuoted, name } = parameter;
  if (!isQuoted && !text.startsWith('@'))
    throw parameters.fault(parameter, `${name} is text in quotes, or @ and an environment variable.`);
  const secret = isQuoted ? text : process.env[text.slice(1)];
  if (!secret)
    throw parameters.fault(
      parameter,
      isQuoted ? `${name} is empty.` : `The environment variable ${text.slice(1)} is not set.`,
    );
  return secret;
}

function keyOf(parameters: Parameters, { run }: Scope, isFpe: boolean): { key: Buffer; varies: boolean } {
  parameters.exclude(
    isFpe ? ['SEED'] : ['KEY', 'ITERATIONS', 'TWEAKS'],
    `with ALGO=${isFpe ? 'FPE' : 'DEF'}`,
  );
  const given = parameters.get(isFpe ? 'KEY' : 'SEED');
  if (given && !isFpe && !given.isQuoted && /^RAN(DOM)?$/i.test(given.text))
    return { key: run.shared('random seed', () => randomBytes(32)), varies: true };
  const secret = given && secretIn(parameters, given);
  if (isFpe && Array.from(secret ?? '').length > LONGEST_KEY)
    throw parameters.fault(given, `KEY has at most ${LONGEST_KEY} characters.`);
  return {
    key: isFpe ? run.key(secret).derive('fpe') : run.key().derive(`affinity ${secret ?? ''}`),
    varies: false,
  };
}

function copiesIn(parameters: Parameters): Copy[] {
  const given = parameters.get('COPY');
  const reader = given && parameters.inside(given);
  const copies: Copy[] = [];
  while (reader && !reader.isAtEnd) {
    reader.need('(');
    const start = Number(reader.whole(1));
    reader.need(',');
    const length = Number(reader.whole(1));
    const filler = reader.takes(',') ? reader.quoted('"') : undefined;
    if (filler === '') throw reader.fault('The text to fill it with is empty.');
    reader.need(')');
    reader.takes(',');
    copies.push({ start, length, filler });
  }
  return copies;
}

function lengthIn(parameters: Parameters, { column }: Scope): number | undefined {
  const given = parameters.get('LENgth');
  if (!given || !/^MAX$/i.test(given.text)) return parameters.whole('LENgth', 1, LONGEST_VALUE);
  if (column.type.length === undefined)
    throw parameters.fault(given, `${column.name} has no greatest length.`);
  return column.type.length;
}

function prefixIn(parameters: Parameters): string {
  const given = parameters.get('WHENMATCH');
  const prefix = given && /^PREFIX\s*\(\s*"([^"]*)"\s*\)$/i.exec(given.text)?.[1];
  if (given && prefix === undefined) throw parameters.fault(given, 'WHENMATCH is PREFIX("text").');
  return prefix ?? '';
}

export const affinityProvider: Provider = (parameters, scope, { from }) => {
  const { type } = from;
  const method = parameters.choice('METHOD MTD', 'REPeatable', 'HASH');
  if (!method) throw parameters.fault(undefined, 'AFF needs METHOD=REP or METHOD=HASH.');
  const isFpe = parameters.choice('ALGOrithm', 'DEFault', 'FPE') === 'FPE';
  if (isFpe && method === 'HASH')
    throw parameters.fault(parameters.get('METHOD MTD'), 'ALGO=FPE needs METHOD=REP.');
  if (!canMask(scope.from, from) || type.verbatim || isTemporal(type) || type.kind === 'binary')
    throw parameters.fault(parameters.get('FLDDEF1'), `AFF takes text and numbers, not ${type.declared}.`);
  const chosen = parameters.choice('RULE', 'NUMeric', 'BINary', 'SCAled');
  const rule = chosen && RULES[chosen];
  if (rule) parameters.exclude(['LENgth', 'COPY'], 'with RULE');
  if (rule && rule !== 'numeric') {
    parameters.exclude(['CASE', 'REMOVE', 'TRIM'], 'with RULE=BIN or RULE=SCA');
    if (type.kind !== 'integer' && type.kind !== 'float')
      throw parameters.fault(parameters.get('RULE'), 'This rule takes only integers and floats.');
  }
  const { key, varies } = keyOf(parameters, scope, isFpe);
  // No value is its own mask, bar a chance in a million, so there is nothing to try again.
  parameters.whole('ITERATIONS', 1, 99);
  const options: AffinityOptions = {
    ...{ key, rule, hashes: method === 'HASH', keepsPartsApart: !parameters.isOn('TWEAKS', true) },
    upperCase: parameters.choice('CASE', 'UPper') !== undefined,
    remove: parameters.text('REMOVE') ?? '',
    trimsRight: parameters.choice('TRIM', 'RIGHT') !== undefined,
    length: lengthIn(parameters, scope),
    copies: copiesIn(parameters),
    prefixWhenEqual: prefixIn(parameters),
  };
  const { mask } = new Affinity(options, type, isNumeric(type));
  const isLossless =
    !options.hashes &&
    !options.upperCase &&
    !options.remove &&
    !options.trimsRight &&
    options.length === undefined;
  return {
    expression: callOnColumn(UNTYPED, valueOf(from), (values) => enciphered(values, mask), varies),
    isOneToOne: isLossless && options.copies.every(({ filler }) => filler === undefined),
  };
};

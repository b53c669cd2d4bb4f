import { isCharacter } from '../../../core/column-type';
import { Refusal } from '../../../core/expression';
import type { Column } from '../../../core/table';
import { cardProblem, maskCard, randomDigits, withLuhnDigit } from '../../masks/card-numbers';
import { COUNTRY_CODES, nationalIdMask } from '../../masks/national-id-mask';
import { ageProvider } from '../aging/age-provider';
import { affinityProvider } from './affinity-provider';
import { composedAddress, emailCall, hashedAddress } from './email-addresses';
import { holdsIdentifier, identifierCall, withDiscardLimit } from './identifiers';
import { Parameters } from './parameters';
import type { Reader } from './reader';
import { readColumn, valueOf, type Entry, type Scope } from './scope';

/** The source columns that FLDDEF1 and those after it name. */
interface Fields {
  from: Column;
  all: (Column | undefined)[];
}

export type Provider = (
  parameters: Parameters,
  scope: Scope,
  fields: Fields,
) => Pick<Entry, 'expression' | 'isOneToOne'>;

const DATA_TYPES =
  /^(W?(VAR)?CHAR(_SZ)?|DATE|TIME|TIMESTAMP|DATETIME_(VAR)?CHAR|DECIMAL(_370)?|DOUBLE|FLOAT|U?_?(INTEGER|SMALLINT|LONG_LONG))$/i;
const MOST_FIELDS = 9;
const MOST_SEED = 2_000_000_000;
const SHORTEST_IDS = { US: 9, CA: 9, FR: 15, IT: 16, ES: 8, UK: 8 };

/** The column's own type decides how it is read, so the rest of a field's definition is only checked. */
function fieldIn(parameters: Parameters, number: number, { from }: Scope): Column | undefined {
  const given = parameters.get(`FLDDEF${number}`);
  if (!given) return undefined;
  const reader = parameters.inside(given);
  reader.need('(');
  const field = new Parameters(reader);
  reader.need(')');
  const [name, dataType] = [field.get('NAME'), field.get('DATATYPE DT')];
  if (!name || !dataType)
    throw parameters.fault(given, `FLDDEF${number} needs NAME and DT, as in (NAME=EMAIL, DT=VARCHAR).`);
  if (!DATA_TYPES.test(dataType.text)) throw field.fault(dataType, `${dataType.text} is not a data type.`);
  for (const size of ['LENgth', 'PREcision', 'SCAle', 'CODEPAGE CP']) field.whole(size, 0, 2 ** 31);
  field.get('CPTYPE CPT');
  field.done();
  return readColumn(reader.within(name.at, name.end + (name.isQuoted ? 2 : 0)), from);
}

function invalidValues(parameters: Parameters, scope: Scope): { keepsInvalid: boolean; onKept: () => void } {
  return {
    keepsInvalid: parameters.choice('WHENINValid', 'PREserve') !== undefined,
    onKept: scope.run.counter(scope, 'kept'),
  };
}

function checkTypes(
  parameters: Parameters,
  columns: readonly Column[],
  length: number,
  isAllDigits: boolean,
): void {
  const unfit = columns.find(({ type }) => !holdsIdentifier(type, length, isAllDigits));
  if (unfit)
    throw parameters.fault(
      parameters.get('FLDDEF1'),
      `${unfit.name} is ${unfit.type.declared}, which cannot hold such a value.`,
    );
}

const cardProvider: Provider = (parameters, scope, { from }) => {
  checkTypes(parameters, [from, scope.column], 13, true);
  const pattern = parameters.choice('PATtern', '6C', '4C2R');
  const cipher = scope.run.key().cipher('card');
  const expression = identifierCall({
    ...{ from, to: scope.column.type, varies: pattern === '4C2R', ...invalidValues(parameters, scope) },
    mask(text) {
      const problem = cardProblem(text, 16);
      if (problem) return new Refusal(problem);
      const later = maskCard(cipher, text, pattern ? 6 : 4);
      return pattern === '4C2R'
        ? () => withLuhnDigit(text.slice(0, 4) + randomDigits(2) + later().slice(6, -1))
        : later;
    },
  });
  return { expression, isOneToOne: true };
};

const nationalIdProvider: Provider = (parameters, scope, { from }) => {
  const code = parameters.choice('SWItch', ...COUNTRY_CODES);
  if (!code) throw parameters.fault(undefined, `NID needs SWITCH=${COUNTRY_CODES.join(', ')}.`);
  checkTypes(parameters, [from, scope.column], SHORTEST_IDS[code], code === 'US' || code === 'CA');
  const format = parameters.get('FORMAT FMT');
  const pattern =
    format && new RegExp(String.raw`^\(\s*${code}\s*=\s*(.*?)\s*\)$`, 'i').exec(format.text)?.[1];
  if (format && pattern === undefined) throw parameters.fault(format, `FMT is written as (${code}=pattern).`);
  if (code === 'US') parameters.choice('AREATABLE ATAB', 'MAXGROUP', 'DIST', 'ZOS');
  const [cipher, validates] = [
    scope.run.key().cipher(code === 'US' ? 'ssn' : `national ${code}`),
    parameters.isOn('VALidate'),
  ];
  const mask = parameters.reader.blaming(format?.at ?? 0, () =>
    nationalIdMask(cipher, { code, pattern, validates }),
  );
  const expression = identifierCall({
    from,
    to: scope.column.type,
    digits: 9,
    ...invalidValues(parameters, scope),
    mask,
  });
  return { expression, isOneToOne: validates || code === 'US' };
};

function hashKey(parameters: Parameters, { run }: Scope): Buffer {
  const [algorithm = 'DEFault', seed] = [
    parameters.choice('ALGOrithm', 'DEFault', 'SHA256'),
    parameters.get('SEED'),
  ];
  if (seed && !seed.isQuoted && /^HMAC$/i.test(seed.text)) {
    const secret = process.env.KINSET_HMAC_KEY;
    if (algorithm !== 'SHA256') throw parameters.fault(seed, 'SEED=HMAC needs ALGO=SHA256.');
    if (!secret)
      throw parameters.fault(seed, 'SEED=HMAC takes its key from KINSET_HMAC_KEY, which is not set.');
    return run.key(secret).derive('email');
  }
  const text = algorithm === 'SHA256' ? parameters.whole('SEED', 0, MOST_SEED) : parameters.text('SEED', 31);
  return run.key().derive(`email ${algorithm.toUpperCase()} ${text ?? ''}`);
}

function partsIn(parameters: Parameters, { from }: Scope, { all }: Fields): Column[] {
  const given = parameters.get('PARTS');
  const reader = given && parameters.inside(given);
  const parts = reader?.list(() => {
    const [at, number] = [reader.at, reader.number()];
    const column = number === undefined ? readColumn(reader, from) : all[Number(number) - 1];
    if (!column) throw reader.fault(`There is no FLDDEF${number ?? ''}.`, at);
    return column;
  });
  if (parts && parts.length > 2) throw parameters.fault(given, 'PARTS has one column or two.');
  if (parts) parameters.exclude(['USERPFX'], 'with PARTS');
  else parameters.exclude(['SEParator', 'FCPART1'], 'without PARTS');
  return parts ?? [];
}

const emailProvider: Provider = (parameters, scope, fields) => {
  const { from } = fields;
  checkTypes(parameters, [from, scope.column], 3, false);
  const { keepsInvalid, onKept } = invalidValues(parameters, scope);
  const common = { from, onKept: keepsInvalid ? onKept : undefined };
  if (['ALGOrithm', 'SEED', 'HASHDOMain'].some((name) => parameters.get(name))) {
    parameters.exclude(
      ['USERPFX', 'PARTS', 'SEParator', 'FCPART1', 'DOMain', 'CASE'],
      'with ALGO, SEED or HASHDOM',
    );
    const address = hashedAddress(
      hashKey(parameters, scope),
      parameters.choice('HASHDOMain', 'KEEP', 'REG', 'UNREG') ?? 'KEEP',
    );
    return { expression: emailCall({ ...common, names: [], address, varies: false }) };
  }
  const [parts, domain] = [partsIn(parameters, scope, fields), parameters.text('DOMain', 31)];
  const unfit = parts.find(({ type }) => !isCharacter(type));
  if (unfit) throw parameters.fault(parameters.get('PARTS'), `${unfit.name} is not text.`);
  const address = composedAddress({
    prefix: parameters.text('USERPFX', 512),
    separator: { DOT: '.', UNDERSCORE: '_', NONE: '' }[
      parameters.choice('SEParator', 'DOT', 'UNDERSCORE') ?? 'NONE'
    ],
    usesInitial: parameters.isOn('FCPART1'),
    domain: (original) => domain ?? original,
  });
  const letterCase = parameters.choice('CASE', 'UPper', 'LOWer')?.toLowerCase() as
    'upper' | 'lower' | undefined;
  return {
    expression: emailCall({ ...common, names: parts.map(valueOf), address, letterCase, varies: true }),
  };
};

/** Reads from PRO= to the end. */
export function providerCall(reader: Reader, scope: Scope): Entry {
  const providers = {
    AFFinity: affinityProvider,
    AGE: ageProvider,
    CCN: cardProvider,
    EML: emailProvider,
    NID: nationalIdProvider,
  };
  const parameters = new Parameters(reader);
  if (!reader.isAtEnd && !reader.sees(/\)/y)) throw reader.expected('a comma');
  const name = parameters.choice('PROvider', ...(Object.keys(providers) as (keyof typeof providers)[]));
  if (!name) throw parameters.fault(undefined, 'PRO= must name the provider.');
  const all = Array.from({ length: MOST_FIELDS }, (_, index) => fieldIn(parameters, index + 1, scope));
  const [from] = all;
  if (!from)
    throw parameters.fault(
      undefined,
      `FLDDEF1 must name the source column, as in FLDDEF1=(NAME=${scope.column.name}, DT=VARCHAR).`,
    );
  parameters.whole('CODEPAGE CP', 0, 2 ** 31);
  parameters.get('CPTYPE CPT');
  const limit = parameters.whole('DISCARDLIMIT DLIM', 1, 2 ** 32);
  const { expression, isOneToOne } = providers[name](parameters, scope, { from, all });
  parameters.done();
  return {
    expression: withDiscardLimit(expression, limit, `${scope.to.label}.${scope.column.name}`),
    status: 'TRANSFM',
    isOneToOne,
  };
}

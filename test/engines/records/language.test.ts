import { expect, test } from 'vitest';
import { FUNCTIONS } from '../../../src/engines/records/language/functions';
import { parseTerm } from '../../../src/engines/records/language/parser';
import { RecordScope } from '../../../src/engines/records/record-scope';

const text = (length) => ({ kind: 'text', declared: 'char', length, fixed: length !== undefined });
const FIELDS = [
  ['CITY', text(14), 'LA CROSSE'],
  ['STATE', text(2), 'WI'],
  ['ZIP', text(5), '54601'],
  ['S', text(), 'Larry James 10625975'],
  ['NAME', text(), 'Łukasz “Ж”'],
  ['SUBSCRIBER', { kind: 'boolean', declared: 'boolean' }, 'true'],
  ['HIRED', { kind: 'date', declared: 'date' }, '2001-01-01'],
  ['NONE', { kind: 'decimal', declared: 'decimal' }, null],
];
const scope = new RecordScope(FIELDS.map(([name, type], index) => ({ name, type, index })));
const row = scope.rowFor(
  FIELDS.map(([, , value]) => value),
  42,
);
const valueOf = async (source) => (await scope.values(parseTerm(source, scope), [row], 'people'))[0];

const CASES = [
  ['CITY & STATE & ZIP', 'LA CROSSE WI 54601'],
  ['CITY + STATE + ZIP', 'LA CROSSE     WI54601'],
  ['CITY - STATE - ZIP', 'LA CROSSEWI54601     '],
  ['"  " & "a"', 'a'],
  ['"a " = "a"', 'false'],
  ['"a" $ "ab"', 'true'],
  ['"a " $ "ab"', 'false'],
  ['3/2', '1.5'],
  ['0.1 + 0.2 = 0.3', 'true'],
  ['-2 * 3 + 10 / 4 - 1', '-4.5'],
  ['.T. .OR. .F. .AND. .F.', 'true'],
  ['.NOT. 1 > 2 .and. !(db.subscriber <> .t.)', 'true'],
  ['"Z" < "a" .AND. 9 <= 10 .AND. HIRED >= ctod("1/1/2001")', 'true'],
  ['left(upper(alltrim("  Johnson  ")),3)', 'JOH'],
  ['right("000000"+alltrim("  234  "),6)', '000234'],
  ['right(s,8) + "|" + left(s,len(s)-8)', '10625975|Larry James '],
  ['abs(2000-3000)', '1000'],
  ['asc("B")', '66'],
  ['at(",","Jones, Scott")', '6'],
  ['cdow(ctod("04/12/04"))', 'Monday'],
  ['dow(HIRED)', '2'],
  ['chrtran("5183","123456789","ABCDEFGHI") + chrtran("a-b", "-", "")', 'EAHCab'],
  ['dtoc(ctod("10/04/04")) + dtos(ctod("10/04/04"))', '10/04/200420041004'],
  ['int(3.9) + int(-3.9) * 10', '-27'],
  ['mod(44,3) + mod(-44,3) * 10', '-18'],
  ['proper("IBM Corp") + lower("T. S. Eliot")', 'Ibm Corpt. s. eliot'],
  ['round(3.992385,2)', '3.99'],
  ['round(123.456,-1) + round(-2.5, 0)', '117'],
  ['span("edcTbaM","abcdefg")', '3'],
  ['str(12.85,8,2) + str(12.5) + str(1234, 3)', '   12.85        13***'],
  ['substr("6087888700",4,3) + substr("abc", 2) + substr("abc", 9, 2)', '788bc'],
  ['max(1, 2) + min(10, 20)', '12'],
  ['val(" -12.5.1x") + val("x")', '-12.5'],
  ['ltrim(" a ") + rtrim(" b ") + replicate("xy", 2) + space(1) + chr(233)', 'a  bxyxy é'],
  [
    'empty(" \t") .AND. isalpha("a1") .AND. isdigit("1a") .AND. islower("aB") .AND. isupper("Ab") .AND. !isalpha("é")',
    'true',
  ],
  [
    'str(day(HIRED + 31), 2) + str(month(HIRED - 1), 3) + str(year(HIRED), 5) + cmonth(HIRED)',
    ' 1 12 2001January',
  ],
  ['date() > HIRED .AND. len(time()) = 8 .AND. dtos(ctod("2/30/01")) = space(8)', 'true'],
  ['iif(NONE = 0, "none", 1 / NONE)', 'none'],
  ['NONE <> 0 .AND. 1 / NONE > 1', 'false'],
  ['recno() + translated() * 100 + unassigned() * 1000 + iif(deleted(), 1, 0)', '1342'],
];

test.each(CASES)('%s is %j', async (source, value) => expect(await valueOf(source)).toBe(value));

test('there are 46 functions, and each has a case', () => {
  const names = ['iif', ...Object.keys(FUNCTIONS), ...Object.keys(scope.ofRecord)];
  expect(names).toHaveLength(46);
  expect(names.filter((name) => !CASES.some(([source]) => new RegExp(`\\b${name}\\(`).test(source)))).toEqual(
    [],
  );
});

test.each([
  ['DB.Subscriber = "T"', 'At character 15: The types do not go together: = cannot take a logical and text'],
  ['left(ZIP, "3")', 'At character 11: left needs a number, and this is text'],
  ['substr(ZIP)', 'substr takes 2 to 3 operands'],
  ['uper(ZIP)', 'There is no function uper. Did you mean upper?'],
  ['ZIPP', 'There is no field ZIPP. Did you mean ZIP?'],
  ['5 % 2', '% stands where an operator should be'],
  ['1 / NONE', 'people, record 42: It divides by zero'],
  [`${'('.repeat(500)}1`, 'nested more than 100 deep'],
])('%s is refused', (source, message) => expect(valueOf(source)).rejects.toThrow(message));

test('a filter of over 512 characters fits', async () => {
  expect(
    await valueOf(Array.from({ length: 100 }, (_, index) => `ZIP = "${54_550 + index}"`).join(' .OR. ')),
  ).toBe('true');
});

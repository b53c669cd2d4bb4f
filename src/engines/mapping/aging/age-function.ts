import { isTemporal } from '../../../core/column-type';
import { sameName } from '../../../core/names';
import { Parameters } from '../language/parameters';
import type { Reader } from '../language/reader';
import { readColumn, valueOf, type Entry, type Scope } from '../language/scope';
import { agedColumn } from './aged-column';
import { readAging, type AgingSettings } from './aging-settings';
import { dateLayout, ISO_LAYOUT, type DateLayout } from './date-layout';
import { ruleTable } from './rule-table';

/** Reads what follows `AGE(`. */
export function ageCall(reader: Reader, scope: Scope): Entry {
  const at = reader.at;
  const from = readColumn(reader, scope.from);
  const parameters = new Parameters(reader, true);
  reader.need(')');
  const [own, usual] = [readAging(parameters), scope.run.aging];
  const settings: AgingSettings = {
    amount: own.amount ?? usual?.amount,
    rule: own.rule ?? usual?.rule,
    table: own.table ?? usual?.table,
    pivot: own.pivot ?? usual?.pivot,
    keepsInvalid: own.keepsInvalid ?? usual?.keepsInvalid,
  };
  const layoutIn = (name: string): DateLayout | undefined => {
    const given = parameters.get(name);
    if (!given) return undefined;
    return reader.blaming(given.at, () => {
      const named = Object.entries(ruleTable(settings.table).formats).find(([each]) =>
        sameName(each, given.text),
      );
      return dateLayout(named?.[1] ?? given.text);
    });
  };
  const [input = isTemporal(from.type) ? ISO_LAYOUT : undefined, output] = [
    layoutIn('FORMAT'),
    layoutIn('OUTPUT'),
  ];
  parameters.done();
  if (!input)
    throw reader.fault(
      `${from.name} is not a date column, so AGE needs its format, as in AGE(${from.name}, FORMAT='YY/MM/DD').`,
      at,
    );
  if (isTemporal(from.type) && input !== ISO_LAYOUT)
    throw parameters.fault(parameters.get('FORMAT'), 'A date column has the format DB2DATE.');
  if (!usual) return { expression: valueOf(from), status: 'MAPPED' };
  const hasRule = !/^NONE$/i.test(settings.rule ?? 'NONE');
  if (!scope.run.isPreview && !settings.amount && !hasRule)
    throw reader.fault('AGE has no amount. Give it one, as in YEARS=1, or give the process one (--age).', at);
  if (!scope.run.isPreview && settings.amount?.occurrences !== undefined && !hasRule)
    throw reader.fault('OCCURRENCES needs a RULE.', at);
  return {
    expression: reader.blaming(at, () => agedColumn(scope, from, [input], output, settings)),
    status: 'EXPR',
  };
}

import { isTemporal } from '../../../core/column-type';
import type { Provider } from '../language/providers';
import { valueOf } from '../language/scope';
import { agedColumn } from './aged-column';
import { readUnits, type Amount } from './aging-settings';
import { dateLayout, ISO_LAYOUT, type DateLayout } from './date-layout';

const USUAL_FORMAT = '%DD/%MM/%YYYY %HH24:%MI:%SS:%FFFFFF';

export const ageProvider: Provider = (parameters, scope, { from }) => {
  const { reader } = parameters;
  const setsYear = parameters.get('YEARs YR')?.isQuoted === true;
  if (setsYear) parameters.exclude(['MONths', 'WEEKs WK', 'DAYs'], 'with a fixed year');
  const amount: Amount = setsYear
    ? { year: parameters.whole('YEARs YR', 1582, 3999) }
    : readUnits(parameters, 30_000);
  if (Object.values(amount).every((value) => value === undefined))
    throw parameters.fault(undefined, 'AGE needs YEAR, MONTH, WEEK or DAY.');
  const layoutIn = (name: string): DateLayout | undefined => {
    const given = parameters.get(name);
    return given && reader.blaming(given.at, () => dateLayout(given.text));
  };
  const [input, output] = [layoutIn('SRCDF SRC_DATE_FORMAT'), layoutIn('DSTDF DST_DATE_FORMAT')];
  const inputs = isTemporal(from.type)
    ? [ISO_LAYOUT]
    : input
      ? [input]
      : [dateLayout(USUAL_FORMAT), ISO_LAYOUT];
  const settings = { amount, pivot: parameters.whole('PIVot', 0, 99) };
  if (!scope.run.aging) return { expression: valueOf(from) };
  const at = parameters.get('FLDDEF1')?.at ?? 0;
  return { expression: reader.blaming(at, () => agedColumn(scope, from, inputs, output ?? input, settings)) };
};

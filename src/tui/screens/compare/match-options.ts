import { KinsetError } from '../../../core/errors';
import type { MatchSettings } from '../../../directory/map-schemas';
import { matchOptions } from '../../../engines/compare/table-pair';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';

const PROPERTIES = { '?': 'unknown', U: 'unique', M: 'non-unique', N: 'none' } as const;
const USUAL: Record<string, unknown> = matchOptions({});

export const hasOptions = ({
  property,
  soft,
  required,
  acceptable,
  attempts,
  within,
}: MatchSettings = {}): boolean =>
  [property, soft, required, acceptable, attempts, within].some((value) => value !== undefined);

export async function editMatchOptions(
  dialog: Dialog,
  holder: { match?: MatchSettings | undefined },
  title: string,
): Promise<void> {
  const now = matchOptions(holder.match ?? {});
  await showForm(dialog, 'compare/options', {
    title,
    values: {
      ...now,
      property: Object.entries(PROPERTIES).find(([, each]) => each === now.property)?.[0],
      within: holder.match?.within,
    },
    submit(fields) {
      const property = Object.entries(PROPERTIES).find(([letter]) => letter === fields.text('property'))?.[1];
      if (!property) throw new KinsetError('Type ?, U, M or N.', { field: 'property' });
      const [required, acceptable, attempts] = ['required', 'acceptable', 'attempts'].map((name) =>
        fields.number(name),
      );
      const chosen = Object.entries(
        matchOptions({ property, soft: fields.isOn('soft'), required, acceptable, attempts }),
      );
      holder.match = {
        ...holder.match,
        ...Object.fromEntries(
          chosen.map(([name, value]) => [name, value === USUAL[name] ? undefined : value]),
        ),
        within: fields.text('within') || undefined,
        key: property === 'none' ? undefined : holder.match?.key,
      };
      return true;
    },
  });
}

import { blamingField, itemAt } from '../../../core/errors';
import { sameName } from '../../../core/names';
import {
  hostValue,
  hostVariables,
  type BoundStatement,
  type HostVariable,
} from '../../../engines/sql/host-variables';
import type { ScriptStatement } from '../../../engines/sql/splitter';
import type { Lexicon } from '../../../sources/sql/tokens';
import type { Dialog } from '../../dialog/dialog';
import { showForm } from '../../dialog/form-panel';

const REPEATED = '>Repeated<';

/**
 * Asks for the values of host variables, if there are any, and does work with them. Where `repeats`, the prompt
 * comes back afterwards, filled in. `known` keeps what was typed, by name.
 */
export async function withVariables(
  dialog: Dialog,
  {
    statements,
    lexicon,
    known,
    repeats,
  }: {
    statements: readonly ScriptStatement[];
    lexicon: Lexicon;
    known: Map<string, string>;
    repeats: boolean;
  },
  work: (bound: BoundStatement[]) => Promise<void>,
): Promise<void> {
  const found = statements.map((statement) => hostVariables(statement, lexicon));
  const all = found.flat();
  if (all.length === 0) return work(statements.map((statement) => ({ ...statement, values: [] })));
  const firstOf = (variable: HostVariable): number =>
    all.findIndex(({ name }) => sameName(name, variable.name));
  const fieldOf = (index: number): string => `variable${index}`;
  await showForm(dialog, 'sql/variables', {
    startsIn: fieldOf(0),
    fields: all.map((variable, index) => ({
      name: fieldOf(index),
      label: `:${variable.name}`,
      type: 'text',
      required: true,
      default: firstOf(variable) < index ? REPEATED : known.get(variable.name.toLowerCase()),
      hint: variable.hasIndicator ? '? is NULL' : '',
      help: 'A number, or text. Quotes make a number text, and ; keeps the blanks before it.',
    })),
    async submit(fields) {
      const valueOf = (variable: HostVariable) => {
        const own = fieldOf(all.indexOf(variable));
        const first = fields.text(fieldOf(firstOf(variable)));
        known.set(variable.name.toLowerCase(), first);
        return blamingField(own, () =>
          hostValue(fields.text(own) === REPEATED ? first : fields.text(own), variable),
        );
      };
      await work(
        statements.map((statement, index) => ({
          ...statement,
          values: itemAt(found, index).map((variable) => [variable, valueOf(variable)]),
        })),
      );
      return repeats ? undefined : true;
    },
  });
}

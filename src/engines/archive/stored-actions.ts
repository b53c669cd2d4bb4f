import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { KinsetError } from '../../core/errors';
import type { Table } from '../../core/table';
import type { ExtractFile } from '../../sources/extract/extract-file';
import { actionLines, statementsOf, type Action, type ActionPlan, type Phase } from '../actions/events';
import { baseName } from '../definitions/table-names';
import { indexPath } from './dense-index';
import { marksIn } from './marks';
import { criteriaText, definitionIn, entryIn, variablesIn } from './stored-definition';

export type ActionChoice = 'run' | 'skip';

/** An archive's SQL would run, and nobody has said that it may. Its detail is that SQL. */
export class UnapprovedActions extends KinsetError {
  override readonly isDetailPart = true;
}

export interface ActionSources {
  /** Whether the file's own actions run. Nothing is run from a file unless the user says so. */
  choice: ActionChoice | undefined;
  /** A table map's, which take the place of the file's. */
  overrides?: ((table: Table) => readonly Action[]) | undefined;
  variables?: Readonly<Record<string, string>> | undefined;
  /** Where the file is going to be. */
  path?: string | undefined;
}

/** Nothing if there is no action to run. */
export function actionPlan(
  file: ExtractFile,
  phase: Phase,
  { choice, overrides, variables, path }: ActionSources,
): ActionPlan | undefined {
  const { facts, catalog } = file.description;
  const [definition, marks] = [definitionIn(file), marksIn(file)];
  const fact = (name: string): string => facts.get(name) ?? '';
  const tablesWith = (includesStored: boolean): ActionPlan['tables'] =>
    Object.fromEntries(
      catalog.tables.flatMap((table) => {
        const [entry, { name, schema = '' }] = [entryIn(file, definition, table), file.originOf(table)];
        const statements = statementsOf(
          [...((includesStored && entry?.actions) || []), ...(overrides?.(table) ?? [])],
          phase,
        );
        const own = {
          ...{
            SRCTBL_NAME: name,
            SRCTBL_CREATOR_ID: schema,
            ARCHIVE_CRITERIA: entry ? criteriaText(entry) : '',
          },
          ...{
            REFERENCE_TABLE: entry?.reference ? 'Y' : 'N',
            ARCHIVE_DELETE_DATA: marks.has(table) ? 'Y' : 'N',
          },
        };
        return statements ? [[table.name, { statements, variables: own }] as const] : [];
      }),
    );
  const [start, index] = [definition?.start || (definition?.tables[0]?.name ?? ''), indexPath(fact('id'))];
  const plan: ActionPlan = {
    phase,
    tables: tablesWith(choice !== 'skip'),
    substitutions: { ...variablesIn(file), ...variables },
    variables: {
      ...{
        ARCHIVE_FILE_NAME: path ?? file.path,
        ARCHIVE_DESC: fact('description'),
        GROUP_NAME: fact('group'),
      },
      ARCHIVE_ID: createHash('sha256').update(fact('id')).digest().readUInt32BE() >>> 1,
      ...{
        USER_ID: fact('user'),
        ACCESS_DEF_NAME: definition?.name ?? '',
        INDEX_FILE_NAME: existsSync(index) ? index : '',
      },
      ...{ START_TABLE_NAME: baseName(start), START_TABLE_ID: start.slice(0, -baseName(start).length - 1) },
      PROCESS_TYPE: { EXT: marks.size > 0 ? 'B' : 'A', DEL: 'D', REST: 'R' }[phase],
    },
  };
  const lines = actionLines(plan);
  if (lines.length === 0) return undefined;
  // The value of a variable is SQL too.
  const values = Object.entries(variablesIn(file)).filter(
    ([name]) =>
      !variables?.[name] && lines.some((line) => line.toLowerCase().includes(`:${name.toLowerCase()}`)),
  );
  if (
    choice === undefined &&
    (values.length > 0 || lines.join() !== actionLines({ ...plan, tables: tablesWith(false) }).join())
  )
    throw new UnapprovedActions(
      `${file.path} has SQL of its own to run. Read it, and then say --actions run or --actions skip.`,
      {
        detail: [...lines, ...values.map(([name, value]) => `:${name} is ${value}`)].join('\n'),
      },
    );
  return choice === 'skip' ? { ...plan, substitutions: { ...variables } } : plan;
}

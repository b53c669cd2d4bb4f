import { blamingField, KinsetError } from '../../../core/errors';
import { typedPath } from '../../../core/locations';
import { writeTextFile } from '../../../core/output-file';
import type { PathEntry } from '../../../directory/definition-schemas';
import { pathsOf, recordPath, type Path } from '../../../engines/definitions/access-paths';
import type { Plan } from '../../../engines/definitions/plan';
import { indexReport, stepLines } from '../../../engines/definitions/steps';
import type { Dialog } from '../../dialog/dialog';
import { limitIn, yesOrNo } from '../../dialog/cell-input';
import { showForm } from '../../dialog/form-panel';
import { ListPanel } from '../../dialog/list-panel';
import type { Operands } from '../../dialog/operands';
import { TextPanel } from '../../dialog/text-panel';
import { showRelationship } from '../editor/join-list';
import type { AccessEditor } from './access-editor';

const STATUS_WORDS = { new: 'NEW', select: 'SELECT', unselect: 'UNSEL', unknown: 'UNKNWN' };
const METHODS: Record<string, PathEntry['parentAccess']> = { A: 'auto', K: 'key', S: 'scan' };

function showSteps(dialog: Dialog, plan: Plan): Promise<undefined> {
  const text = stepLines(plan).join('\n');
  const output = async (operands: Operands): Promise<void> => {
    const replace = operands.keyword('REPlace') !== undefined;
    const path = typedPath(operands.last() ?? 'steps.txt');
    await writeTextFile(path, [`${text}\n`], replace);
    dialog.say(`Written to ${path}.`);
  };
  return dialog.show(
    new TextPanel(dialog, 'definitions/steps', text, {
      title: `Steps of ${plan.definition.name}`,
      handlers: () => ({ OUTPUT: output }),
    }),
  );
}

/** SHOW STEPS and SHOW INDEXES. */
export function showAbout(dialog: Dialog, plan: Plan, operands: Operands): Promise<undefined> {
  const what = operands.keyword('STEps', 'INDexes');
  operands.done();
  if (what !== 'INDexes') return showSteps(dialog, plan);
  return dialog.show(
    new ListPanel(dialog, 'definitions/indexes', {
      items: indexReport(plan),
      cells: ({ route: { relationship }, parent, child }) => ({
        name: relationship.name,
        parent: relationship.parent.label,
        parentIndex: parent,
        child: relationship.child.label,
        childIndex: child,
      }),
    }),
  );
}

async function editMethods(dialog: Dialog, entry: PathEntry): Promise<void> {
  const letter = (method: string): string => method.charAt(0).toUpperCase();
  await showForm(dialog, 'definitions/access-method', {
    title: `Access methods for ${entry.name}`,
    values: {
      parentAccess: letter(entry.parentAccess),
      parentKeys: entry.parentKeys,
      childAccess: letter(entry.childAccess),
      childKeys: entry.childKeys,
    },
    submit(fields) {
      const keys = (name: string): number | undefined =>
        blamingField(name, () => limitIn(fields.text(name), 1, 1000));
      const [parentAccess, childAccess] = [
        METHODS[fields.text('parentAccess')],
        METHODS[fields.text('childAccess')],
      ];
      Object.assign(entry, {
        parentAccess,
        parentKeys: keys('parentKeys'),
        childAccess,
        childKeys: keys('childKeys'),
      });
      return true;
    },
  });
}

export async function editPaths(editor: AccessEditor): Promise<void> {
  const { dialog, definition } = editor;
  const before = structuredClone(definition.relationships);
  let paths = pathsOf(editor.catalog, definition);
  const drop = (chosen: readonly Path[]): void => {
    if (chosen.some(({ relationship }) => relationship))
      throw new KinsetError(
        'Only an unknown relationship can be dropped. U leaves one out of the traversal.',
      );
    definition.relationships = definition.relationships.filter(
      (entry) => !chosen.some((path) => path.entry === entry),
    );
    list.items = paths = paths.filter((path) => !chosen.includes(path));
  };
  const known = ({ relationship, entry }: Path) => {
    if (!relationship)
      throw new KinsetError(
        `${entry.name} is not in this database, or its tables are not both listed. D drops it.`,
      );
    return relationship;
  };
  const setStatus = (status: Path['status']) => (chosen: readonly Path[]) => {
    chosen.forEach(known);
    for (const path of chosen) recordPath(definition, path, status);
  };
  const answer = (question: 'q1' | 'q2') => (operands: Operands) => {
    const isSet = operands.yesOrNo();
    for (const path of paths) {
      path.entry[question] = isSet;
      recordPath(definition, path);
    }
  };
  const isRepeat = ({ entry }: Path): boolean =>
    paths.some(
      (other) =>
        other.entry !== entry && other.entry.parent === entry.parent && other.entry.child === entry.child,
    );
  const list: ListPanel<Path, true> = new ListPanel<Path, true>(dialog, 'definitions/paths', {
    title: `Relationships of ${definition.name}`,
    items: paths,
    cells(path) {
      const { name, parent, child, q1, q2, childLimit, origin } = path.entry;
      const flags = { q1: q1 ? 'Y' : 'N', q2: q2 ? 'Y' : 'N', childLimit: String(childLimit ?? '') };
      return {
        name: name + (isRepeat(path) ? ' *' : ''),
        status: STATUS_WORDS[path.status],
        ...flags,
        parent,
        child,
        origin: origin === 'database' ? 'DB' : 'Dir',
      };
    },
    edit(path, column, text) {
      if (column === 'childLimit') path.entry.childLimit = limitIn(text, 0);
      else path.entry[column === 'q1' ? column : 'q2'] = yesOrNo(text);
      recordPath(definition, path);
    },
    submit: () => undefined,
    lineHandlers: () => ({
      S: setStatus('select'),
      U: setStatus('unselect'),
      async I(chosen) {
        for (const path of chosen) await showRelationship(dialog, known(path));
      },
      async ACM(chosen) {
        for (const path of chosen) {
          await editMethods(dialog, path.entry);
          recordPath(definition, path);
        }
      },
      D: drop,
    }),
    handlers: () => ({
      END: () => list.close(true),
      USE(operands) {
        const which = operands.keyword('NEW', 'ALL');
        if (!which) throw operands.error('Say NEW or ALL.');
        setStatus('select')(
          paths.filter(({ status }) => status === 'new' || (which === 'ALL' && status === 'unselect')),
        );
      },
      UNSELECT(operands) {
        const onlyNew = operands.keyword('NEW', 'ALL') === 'NEW';
        operands.done();
        setStatus('unselect')(
          paths.filter(({ status }) => status === 'new' || (!onlyNew && status === 'select')),
        );
      },
      ACM: (operands) => list.apply('ACM', list.itemMeant(operands)),
      DELETE: () => drop(paths.filter(({ relationship }) => !relationship)),
      async CREATE(operands) {
        await editor.create(operands);
        list.items = paths = pathsOf(editor.catalog, definition);
      },
      QUES1: answer('q1'),
      QUES2: answer('q2'),
      SHOW: (operands) => showAbout(dialog, editor.plan, operands),
    }),
  });
  if (!(await dialog.show(list))) definition.relationships = before;
}

import { dirname, resolve } from 'node:path';
import { KinsetError } from '../../../core/errors';
import { nearest } from '../../../core/names';
import { LayoutError, type Position } from '../../../sources/files/layouts/layout';
import { readLayoutText } from '../../../sources/files/layouts/layout-text';

// A conversion job: blocks from BEGIN to END, with a `label = value` on each line.

const BLOCKS = {
  input: {
    titles: ['Input File'],
    labels: {
      path: ['Input File Name', 'Input File'],
      filter: ['Input Filter'],
      start: ['Starting Record Number'],
      end: ['Ending Record Number'],
      deleted: ['Include Deleted Records'],
      encoding: ['Encoding'],
    },
  },
  defaults: {
    titles: ['Auxiliary Files'],
    labels: {
      format: ['Default Format', 'Default ASCII FMT', 'Default EBC', 'Default DMT'],
      definition: ['Default DEF'],
    },
  },
  create: {
    titles: ['Create File for Output', 'Create Output File'],
    labels: {
      path: ['Output File', 'Output File Name'],
      type: ['File Type'],
      clone: ['Rec Format to Clone'],
      field: ['Field'],
      encoding: ['Encoding'],
    },
  },
  post: {
    titles: ['Post to Output File'],
    labels: {
      ...{
        path: ['Output File', 'Output File Name'],
        existing: ['Existing File'],
        most: ['Maximum Number of Records to Output'],
      },
      ...{
        nth: ['Nth Select'],
        filter: ['Output Filter'],
        copiesAll: ['Copy Input Data to Output File'],
        copy: ['Copy'],
      },
    },
  },
};

type BlockKind = keyof typeof BLOCKS;
const REPEATING = ['field', 'copy'];

export interface Setting {
  value: string;
  position: Position;
}

class Block<Label extends string = string> {
  private readonly settings = new Map<string, Setting[]>();

  constructor(readonly position: Position) {}

  add(label: string, setting: Setting): void {
    const earlier = this.settings.get(label) ?? [];
    if (earlier.length > 0 && !REPEATING.includes(label))
      throw new LayoutError(setting.position, 'This is set twice in its block.');
    this.settings.set(label, [...earlier, setting]);
  }

  /** Gives a failure of `read` the place of its line. */
  each<T>(label: Label, read: (value: string) => T): T[] {
    return (this.settings.get(label) ?? []).map(({ value, position }) => at(position, () => read(value)));
  }

  one<T>(label: Label, read: (value: string) => T): T | undefined {
    return this.each(label, read)[0];
  }

  path(label: Label): string | undefined {
    return this.one(label, (value) => resolve(dirname(this.position.path), value));
  }

  neededPath(label: Label): string {
    return this.path(label) ?? this.fail('This block names no file.');
  }

  count(label: Label): number | undefined {
    return this.one(label, (value) =>
      /^\d{1,15}$/.test(value) ? Number(value) : fail(`${value} is not a whole number.`),
    );
  }

  isYes(label: Label): boolean {
    return (
      this.one(label, (value) =>
        /^(y|yes|n|no)$/i.test(value) ? /^y/i.test(value) : fail(`${value} is neither Y nor N.`),
      ) ?? false
    );
  }

  fail(problem: string): never {
    throw new LayoutError(this.position, problem);
  }
}

export function fail(problem: string): never {
  throw new KinsetError(problem);
}

export function at<T>(position: Position, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof KinsetError && !(error instanceof LayoutError)
      ? new LayoutError(position, error.message)
      : error;
  }
}

export type JobFile = { [Kind in BlockKind]: Block<keyof (typeof BLOCKS)[Kind]['labels'] & string>[] };

/** A label without its plus, its dots and its hint in brackets. */
const plain = (label: string): string => label.replace(/\([^)]*\)|[+.=\s]/g, '').toLowerCase();

function keyOf(spellings: Record<string, string[]>, given: string, what: string): string {
  const key = Object.keys(spellings).find((each) =>
    spellings[each]?.some((spelling) => plain(spelling) === plain(given)),
  );
  const text = given.replace(/\([^)]*\)|[+.=]/g, '').trim();
  const meant = nearest(text, Object.values(spellings).flat());
  return key ?? fail(`${text.slice(0, 60)} is not ${what}.${meant ? ` Did you mean ${meant}?` : ''}`);
}

export function readJobFile(path: string): JobFile {
  const job: JobFile = { input: [], defaults: [], create: [], post: [] };
  const titles = Object.fromEntries(Object.entries(BLOCKS).map(([kind, block]) => [kind, block.titles]));
  let open: { kind: BlockKind; block: Block } | undefined;
  for (const [index, line] of readLayoutText(path)
    .split(/\r\n|\r|\n/)
    .entries()) {
    if (/^\s*(\*|$)/.test(line)) continue;
    const position = { path, line: index + 1, column: line.search(/\S/) + 1 };
    const [title, setting] = [/^\s*BEGIN\b(.*)/i.exec(line)?.[1], /^((?:\([^()]*\)|[^=(])*)=(.*)/.exec(line)];
    open = at(position, () => {
      if (!open)
        return {
          kind: keyOf(
            titles,
            title ?? fail('A block starts with BEGIN and its title.'),
            'the title of a block',
          ) as BlockKind,
          block: new Block(position),
        };
      if (/^\s*END\s*$/i.test(line)) return void (job[open.kind] as Block[]).push(open.block);
      if (title !== undefined || !setting)
        return fail('A line in a block is a label, = and a value, or END.');
      const [label, value] = [
        keyOf(BLOCKS[open.kind].labels, setting[1] ?? '', 'a label of this block'),
        setting[2]?.trim() ?? '',
      ];
      if (value !== '') open.block.add(label, { value, position });
      return open;
    });
  }
  open?.block.fail('This block has no END.');
  if (job.input.length === 0 || job.post.length === 0)
    fail(`${path} needs an Input File block and a Post to Output File block.`);
  const unused = job.create.find(
    (block) => !job.post.some((post) => post.neededPath('path') === block.neededPath('path')),
  );
  unused?.fail('No Post to Output File block has this output.');
  return job;
}

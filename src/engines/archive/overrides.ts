// A file of keywords that changes one run of a saved command.
import { KinsetError } from '../../core/errors';
import { typedPath } from '../../core/locations';
import { unknownName } from '../../core/names';
import { readTextFile } from '../../core/text-file';
import { excerpt, grouped } from '../../core/wording';
import type { Adjustment } from '../definitions/adjustments';
import type { InsertRequest } from '../insert/insert-request';
import type { Selection } from '../subset/extract-request';
import type { ArchiveRequest, DeleteRequest } from './archive-request';

type Process = 'archive' | 'delete' | 'restore';

interface Overridden {
  /** What changes in the request, whichever its kind. */
  settings: Record<string, unknown>;
  adjustments: Adjustment[];
  variables: Record<string, string>;
}

type Reader = (operands: string, into: Overridden, place: string) => unknown;

function partsOf(text: string, pattern: RegExp, usage: string): string[] {
  const parts = pattern.exec(text)?.slice(1);
  if (!parts) throw new KinsetError(`It takes ${usage}.`);
  return parts.map((part: string | undefined) => part?.trim() ?? '');
}

function numberIn(text: string, least: number, most = 999_999_999): number {
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new KinsetError(`It takes a whole number from ${least} to ${grouped(most)}.`);
}

const isYes = (text: string): boolean => /^Y/i.test(partsOf(text, /^(Y|N|YES|NO)$/i, 'Y or N').join());
const word = (text: string): string =>
  partsOf(text, /^(?:'(.+)'|(\S+))$/, 'one name, in quotes if it has blanks').join('');
const path = (text: string): string => typedPath(word(text));

const setting =
  (name: string, read: (text: string) => unknown): Reader =>
  (text, { settings }) =>
    (settings[name] = read(text));

const adjusting =
  (pattern: RegExp, usage: string, read: (...parts: string[]) => Omit<Adjustment, 'table'>): Reader =>
  (text, { adjustments }, place) => {
    const [table = '', ...rest] = partsOf(text, pattern, usage);
    adjustments.push({ table, place, ...read(...rest) });
  };

const selection = adjusting(
  /^(\S+)\s+(\S+)(.*)$/s,
  'a table, a column and perhaps a criterion',
  (column, predicate) => ({ column, predicate }),
);
const withoutWhere = (text = ''): string => text.replace(/^WHERE\b\s*/i, '');
const age = (unit: string, most: number): Reader =>
  adjusting(/^(\S+)\s+(\S+)\s+(\S+)$/, 'a table, a column and a number', (column, value = '') => ({
    column,
    before: { [unit]: numberIn(value, 1, most) },
  }));
const limit = (name: string, most?: number): Reader =>
  adjusting(/^(\S+)\s+(\S+)$/, 'a table and a number', (value = '') => ({
    [name]: numberIn(value, 1, most),
  }));

const SHARED: Record<string, Reader> = {
  ARCHIVE_DSN: setting('file', path),
  DEFCID: setting('schema', word),
  COMMIT_COUNT: setting('commitEvery', (text) => numberIn(text, 0)),
  COMMIT_MINUTES: setting('commitMinutes', (text) => numberIn(text, 1, 1440)),
};

const SELECTING: Record<string, Reader> = {
  VAR(text, { variables }) {
    const [name = '', value = ''] = partsOf(text, /^:?(\w+)\s+(.+)$/s, 'a name and a value');
    variables[name] = value;
  },
  UNKNOWN: setting('unknown', (text) =>
    partsOf(text, /^(FAIL|ALLOW)$/i, 'FAIL or ALLOW')
      .join()
      .toLowerCase(),
  ),
};

const COMPARING: Record<string, Reader> = {
  COMPARE_ROW(text) {
    if (!isYes(text))
      throw new KinsetError('kinset deletes no row without comparing it. Say Y, or leave the line out.');
  },
};

const KEYWORDS: Record<Process, Record<string, Reader>> = {
  delete: { ...SHARED, ...COMPARING },
  archive: {
    ...{ ...SHARED, ...SELECTING, ...COMPARING, SEL: selection },
    ...{ ARCHIVE_DATE_YEAR: age('years', 1581), ARCHIVE_DATE_MONTH: age('months', 30_000) },
    ...{ ARCHIVE_DATE_WEEK: age('weeks', 30_000), ARCHIVE_DATE_DAY: age('days', 99_999) },
    ARCHIVE_DATE_EXPLICIT: adjusting(
      /^(\S+)\s+(\S+)\s+(\d{4}-\d\d-\d\d)$/,
      'a table, a column and YYYY-MM-DD',
      (column, date) => ({ column, before: { date } }),
    ),
    ARCHIVE_DEFER_DELETE: setting('deletion', (text) => (isYes(text) ? 'later' : 'now')),
    REPLACE_ARCHIVE_DIR: setting('replace', isYes),
    ARCHIVE_DSN_DUP: setting('duplicate', path),
    ARCHIVE_ACTION_COMMIT: setting('actionCommit', (text) => numberIn(text, 0, 65_535)),
    SQL: adjusting(
      /^(\S+)(?:\s+\/([A-Za-z]\w*)\/)?(.*)$/s,
      'a table, perhaps /alias/, and perhaps a condition',
      (alias, where) => ({
        ...{ where: withoutWhere(where), correlation: alias || undefined },
        combine: 'and',
      }),
    ),
    ...{ EVERY_NTH_ROW: limit('everyNth', 65_535), ROW_LIMIT: limit('rowLimit') },
  },
  restore: {
    ...{ ...SHARED, ...SELECTING, RESTORE_SEL: selection },
    RESTORE_SQL: adjusting(
      /^(\S+)(?:\s+(AND|OR)\b)?(.*)$/is,
      'a table, AND or OR, and perhaps a condition',
      (combine = '', where) => ({
        where: withoutWhere(where),
        combine: /or/i.test(combine) ? 'or' : 'and',
      }),
    ),
    ...{ RESTORE_START_TABLE: setting('start', word), SUBSET_DSN: setting('subset', path) },
  },
};

/** A keyword starts in the first column, * there starts a comment, and any other line goes on from the one before. */
function read(file: string, process: Process): Overridden {
  const statements: { line: number; text: string }[] = [];
  const whole = readTextFile(file);
  // Whatever was to write it may have failed, and without its criteria a run takes more rows.
  if (whole.trim() === '')
    throw new KinsetError(`${file} is empty. To override nothing, give it a line with a star.`);
  for (const [index, text] of whole.split(/\r\n|\n|\r/).entries()) {
    const last = statements.at(-1);
    if (text.startsWith('*') || text.trim() === '') continue;
    if (/^\s/.test(text) && last) last.text += `\n${text}`;
    else statements.push({ line: index + 1, text: text.trim() });
  }
  const [overridden, known]: [Overridden, Record<string, Reader>] = [
    { settings: {}, adjustments: [], variables: {} },
    KEYWORDS[process],
  ];
  const seen = new Map<string, number>();
  for (const { line, text } of statements) {
    const [place, keyword] = [`${file}, line ${line}`, (/^\S+/.exec(text)?.[0] ?? '').toUpperCase()];
    const reader = known[keyword];
    if (!reader)
      throw unknownName(
        `${place}: ${excerpt(keyword)} is no keyword of ${process === 'archive' ? 'an' : 'a'} ${process}.`,
        keyword,
        Object.keys(known),
      );
    try {
      const [operands, { length }] = [text.slice(keyword.length).trim(), overridden.adjustments];
      reader(operands, overridden, `${place}, ${keyword}`);
      const { table = keyword === 'VAR' && /\w+/.exec(operands)?.[0], column } =
        overridden.adjustments[length] ?? {};
      const subject = [keyword, table, column].join().toLowerCase();
      if (seen.has(subject))
        throw new KinsetError(`Line ${seen.get(subject) ?? 0} sets this too. Make one line of them.`);
      seen.set(subject, line);
    } catch (error) {
      throw error instanceof KinsetError ? new KinsetError(`${place}, ${keyword}: ${error.message}`) : error;
    }
  }
  return overridden;
}

/** The file is read now, so that a restart does what the first run did. */
export function withOverrides<R extends ArchiveRequest | DeleteRequest | InsertRequest>(
  request: R,
  overrides: string | undefined,
): R {
  if (overrides === undefined) return request;
  const given: ArchiveRequest | DeleteRequest | InsertRequest = request;
  const { settings, adjustments, variables } = read(
    overrides,
    given.kind === 'insert' ? 'restore' : given.kind,
  );
  const { file, schema, start, subset, unknown = 'fail', ...rest } = settings;
  const selecting = (own: Pick<Selection, 'adjustments' | 'variables'> = {}) => ({
    ...{ ...own, unknown, adjustments: [...(own.adjustments ?? []), ...adjustments] },
    variables: { ...own.variables, ...variables },
  });
  if (given.kind === 'archive') {
    const output = given.control === undefined ? given.output : (file ?? given.output);
    if (given.deletion === 'later' && rest.deletion === 'now')
      throw new KinsetError(
        `ARCHIVE_DEFER_DELETE N in ${overrides} would delete at once, and the command defers. Only --delete deletes at once.`,
      );
    // A keyword that says when to delete does not ask for a delete.
    const deletion = given.deletion && (rest.deletion ?? given.deletion);
    return {
      ...request,
      ...selecting({ adjustments: given.adjustments, variables: given.variables }),
      ...rest,
      deletion,
      overrides,
      output,
      defaultSchema: schema,
    };
  }
  const database = { ...given.database, schema: schema ?? given.database.schema };
  const restore = given.kind === 'insert' && {
    restore: {
      ...selecting(given.restore),
      start: start ?? given.restore?.start,
      subset: subset ?? given.restore?.subset,
    },
  };
  return { ...request, ...rest, ...restore, overrides, database, file: file ?? given.file };
}

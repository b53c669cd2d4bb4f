import { isMap, isNode, LineCounter, parseDocument, visit } from 'yaml';
import * as z from 'zod/mini';
import { KinsetError, messageOf } from './errors';
import { nearest } from './names';
import { readTextFile } from './text-file';
import { listed } from './wording';

type Place = readonly PropertyKey[];

const TYPE_WORDS: Record<string, string> = {
  boolean: 'true or false',
  object: 'name: value pairs',
  array: 'a list',
  int: 'a whole number',
};

// Only here is the schema at hand that knows the right names.
z.config({
  customError(issue) {
    if (issue.code !== 'unrecognized_keys') return undefined;
    const { def } = (issue.inst as z.core.$ZodTypes)._zod;
    const known =
      def.type === 'object'
        ? Object.keys(def.shape)
        : def.type === 'record'
          ? [...(def.keyType._zod.values ?? [])].map(String)
          : [];
    const meant = nearest(issue.keys[0] ?? '', known);
    return `unknown name ${issue.keys.join(', ')}${meant ? `. Did you mean ${meant}?` : ''}`;
  },
});

/** zod/mini carries no wording of its own. */
export function describeIssue(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `expected one of ${issue.values.map(String).join(' ')}`;
    case 'invalid_union':
      return issue.errors.length > 0
        ? `expected ${listed([...new Set(issue.errors.flatMap(expectations))], 'or')}`
        : 'this is not a known kind';
    case 'too_small':
      return issue.origin === 'array' || issue.origin === 'string'
        ? 'it cannot be empty'
        : `the least allowed is ${issue.minimum}`;
    case 'too_big':
      return `the most allowed is ${issue.maximum}`;
    case 'invalid_key':
      return issue.issues[0] ? describeIssue(issue.issues[0]) : issue.message;
    default:
      return issue.message;
  }
}

function expectations([issue]: readonly z.core.$ZodIssue[]): string[] {
  if (issue?.code === 'invalid_union') return issue.errors.flatMap(expectations);
  return issue ? [describeIssue(issue).replace(/^expected /, '')] : [];
}

/** A misspelt name explains the one that is missing, and of a union's forms the one that got furthest is meant. */
export function likeliest(issues: readonly z.core.$ZodIssue[]): z.core.$ZodIssue | undefined {
  const [first] = issues;
  const stray = issues.find(
    ({ code, path }) => code === 'unrecognized_keys' && path.every((part, at) => first?.path[at] === part),
  );
  if (stray || first?.code !== 'invalid_union') return stray ?? first;
  const inner = first.errors
    .map(likeliest)
    .find((issue) => issue && (issue.path.length > 0 || issue.code === 'unrecognized_keys'));
  return inner ? { ...inner, path: [...first.path, ...inner.path] } : first;
}

/** What a schema found wrong first, with the name of the setting. */
export function firstProblem({
  error,
}: z.util.SafeParseResult<unknown>): { place: Place; text: string } | undefined {
  const issue = likeliest(error?.issues ?? []);
  if (!issue) return undefined;
  const place = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0] ?? ''] : issue.path;
  return { place, text: [issue.path.join('.'), describeIssue(issue)].filter(Boolean).join(': ') };
}

/** YAML that knows the line of each of its values. `path` is for messages. */
export function parseYaml(path: string, text: string, newestVersion?: number, keepsDigits = false) {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line || 1;
  const failure = ({ line, problem }: { line: number; problem: string }): KinsetError =>
    new KinsetError(`${path}, line ${line}: ${problem}${problem.endsWith('?') ? '' : '.'}`);

  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const [syntaxError] = document.errors;
  if (syntaxError) {
    if (syntaxError.code === 'MULTIPLE_DOCS')
      throw failure({
        line: lineAt(syntaxError.pos[0]),
        problem: 'A file has one document. List several things under definitions: in place of ---',
      });
    const problem = syntaxError.message.includes('call stack')
      ? 'This is nested too deep'
      : syntaxError.message;
    throw failure({ line: lineAt(syntaxError.pos[0]), problem });
  }

  // A number that would not be written the same again is text, such as the code 01 or the amount 1.50.
  visit(document, {
    Scalar(_, node) {
      if (keepsDigits && typeof node.value === 'number' && String(node.value) !== node.source)
        node.value = node.source;
    },
  });
  const version: unknown = newestVersion === undefined ? undefined : document.get('version');
  if (typeof version === 'number' && newestVersion !== undefined && version > newestVersion) {
    throw new KinsetError(
      `${path} is in format ${version}, and this kinset reads up to ${newestVersion}. Upgrade kinset.`,
    );
  }

  /** For a value that is missing, the line of what should hold it. */
  const lineOf = (place: Place): number => {
    // A block's own line is that of its first part, and its name is on the line before.
    const holder = document.getIn(place.slice(0, -1), true);
    const node =
      (isMap(holder) && holder.items.find(({ key }) => String(key) === String(place.at(-1)))?.key) ||
      document.getIn(place, true);
    if (isNode(node)) return lineAt(node.range?.[0] ?? 0);
    return place.length > 0 ? lineOf(place.slice(0, -1)) : 1;
  };
  const problemIn = (result: z.util.SafeParseResult<unknown>, within: Place = []) => {
    const { place = [], text: problem = '' } = firstProblem(result) ?? {};
    return { line: lineOf([...within, ...place]), problem };
  };
  const checked = <T>(schema: z.ZodMiniType<T>): T => {
    let data: unknown;
    try {
      data = document.toJS() ?? {};
    } catch (error) {
      throw failure({ line: 1, problem: messageOf(error) });
    }
    const result = schema.safeParse(data);
    if (result.success) return result.data;
    throw failure(problemIn(result));
  };
  return {
    lineOf,
    problemIn,
    checked,
    has: (name: string): boolean => isMap(document.contents) && document.has(name),
  };
}

/** Reads a YAML file and checks it against a schema. An error names the file, the line and the setting. */
export function readYamlFile<T>(path: string, schema: z.ZodMiniType<T>, newestVersion?: number): T {
  return parseYaml(path, readTextFile(path), newestVersion).checked(schema);
}

import { LineCounter, parseDocument, isNode } from 'yaml';
import type * as z from 'zod/mini';
import { KinsetError, messageOf } from './errors';
import { readTextFile } from './text-file';

type Place = readonly PropertyKey[];

const TYPE_WORDS: Record<string, string> = {
  boolean: 'true or false',
  object: 'name: value pairs',
  array: 'a list',
  int: 'a whole number',
};

/** zod/mini carries no wording of its own. */
function describe(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `expected one of ${issue.values.map(String).join(' ')}`;
    case 'invalid_union':
      return 'this is not a known kind';
    case 'too_small':
      return issue.origin === 'array' || issue.origin === 'string'
        ? 'it cannot be empty'
        : `the least allowed is ${issue.minimum}`;
    case 'too_big':
      return `the most allowed is ${issue.maximum}`;
    case 'unrecognized_keys':
      return `unknown name ${issue.keys.join(', ')}`;
    default:
      return issue.message;
  }
}

/** What a schema found wrong first, with the name of the setting. */
export function firstProblem({
  error,
}: z.util.SafeParseResult<unknown>): { place: Place; text: string } | undefined {
  const issue = error?.issues[0];
  if (!issue) return undefined;
  const place = issue.code === 'unrecognized_keys' ? [...issue.path, issue.keys[0] ?? ''] : issue.path;
  return { place, text: [issue.path.join('.'), describe(issue)].filter(Boolean).join(': ') };
}

/** YAML that knows the line of each of its values. `path` is for messages. */
export function parseYaml(path: string, text: string, newestVersion?: number) {
  const lineCounter = new LineCounter();
  const lineAt = (offset: number): number => lineCounter.linePos(offset).line || 1;
  const failure = ({ line, problem }: { line: number; problem: string }): KinsetError =>
    new KinsetError(`${path}, line ${line}: ${problem}.`);

  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  const [syntaxError] = document.errors;
  if (syntaxError) throw failure({ line: lineAt(syntaxError.pos[0]), problem: syntaxError.message });

  const version: unknown = newestVersion === undefined ? undefined : document.get('version');
  if (typeof version === 'number' && newestVersion !== undefined && version > newestVersion) {
    throw new KinsetError(
      `${path} is in format ${version}, and this kinset reads up to ${newestVersion}. Upgrade kinset.`,
    );
  }

  /** For a value that is missing, the line of what should hold it. */
  const lineOf = (place: Place): number => {
    const node = document.getIn(place, true);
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
  return { lineOf, problemIn, checked };
}

/** Reads a YAML file and checks it against a schema. An error names the file, the line and the setting. */
export function readYamlFile<T>(path: string, schema: z.ZodMiniType<T>, newestVersion?: number): T {
  return parseYaml(path, readTextFile(path), newestVersion).checked(schema);
}

import { LineCounter, parseDocument, isNode } from 'yaml';
import type * as z from 'zod/mini';
import { KinsetError, messageOf } from './errors';
import { readTextFile } from './text-file';

const TYPE_WORDS: Record<string, string> = { boolean: 'true or false', object: 'name: value pairs' };

/** zod/mini carries no wording of its own. */
function describe(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `expected ${TYPE_WORDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `expected one of ${issue.values.map(String).join(' ')}`;
    case 'too_small':
      return `the least allowed is ${issue.minimum}`;
    case 'too_big':
      return `the most allowed is ${issue.maximum}`;
    case 'unrecognized_keys':
      return `unknown name ${issue.keys.join(', ')}`;
    default:
      return issue.message;
  }
}

/** Reads a YAML file and checks it against a schema. An error names the file, the line and the setting. */
export function readYamlFile<T>(path: string, schema: z.ZodMiniType<T>, newestVersion?: number): T {
  const lineCounter = new LineCounter();
  const failure = (offset: number, problem: string): KinsetError =>
    new KinsetError(`${path}, line ${lineCounter.linePos(offset).line || 1}: ${problem}.`);

  const document = parseDocument(readTextFile(path), { lineCounter, prettyErrors: false });
  const [syntaxError] = document.errors;
  if (syntaxError) throw failure(syntaxError.pos[0], syntaxError.message);

  const version: unknown = newestVersion === undefined ? undefined : document.get('version');
  if (typeof version === 'number' && newestVersion !== undefined && version > newestVersion) {
    throw new KinsetError(
      `${path} is in format ${version}, and this kinset reads up to ${newestVersion}. Upgrade kinset.`,
    );
  }

  let data: unknown;
  try {
    data = document.toJS() ?? {};
  } catch (error) {
    throw failure(0, messageOf(error));
  }
  const result = schema.safeParse(data);
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  const place = issue?.path ?? [];
  const node = document.getIn(issue?.code === 'unrecognized_keys' ? [...place, issue.keys[0]] : place, true);
  const problem = [place.join('.'), issue && describe(issue)].filter(Boolean).join(': ');
  throw failure(isNode(node) ? (node.range?.[0] ?? 0) : 0, problem);
}

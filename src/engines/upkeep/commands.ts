import { basename } from 'node:path';
import { abbreviates } from '../../core/abbreviation';
import { KinsetError } from '../../core/errors';
import { matchesPattern, unknownName } from '../../core/names';
import { counted, excerpt, listed } from '../../core/wording';
import type { Source } from '../../sources/source';
import { allJobs, dropJob, type Job } from '../jobs/jobs';
import { kindOf, titleOf } from '../jobs/requests';
import { alignedLines } from '../text-formats/text-table';
import { cancelSession, serverState, stateLines, type StateEntry, type View } from './server-state';

const FILTERS = ['DATABASE', 'OBJNAME', 'UTILID', 'UTYPE', 'USERID'];

/** By the code that asks for its syntax. */
export const SERVER_COMMANDS: Record<
  string,
  { words: [string, string]; takes: string[]; syntax: string; help: string }
> = {
  DT: {
    words: ['DISplay', 'THRead'],
    takes: ['USERID'],
    syntax: '-DISPLAY THREAD[(id)] [USERID(user)]',
    help: 'Lists the sessions of the server.',
  },
  DD: {
    words: ['DISplay', 'DATabase'],
    takes: ['LOCKS'],
    syntax: '-DISPLAY DATABASE[(tables)] [LOCKS]',
    help: 'Lists the sizes of tables. With LOCKS, it lists who waits for whom.',
  },
  CT: {
    words: ['CANcel', 'THRead'],
    takes: ['TERMINATE'],
    syntax: '-CANCEL THREAD(id) [TERMINATE]',
    help: "Stops a session's statement, or ends the session.",
  },
  DU: {
    words: ['DISplay', 'UTILity'],
    takes: [...FILTERS, 'SUMMARY'],
    syntax: `-DISPLAY UTILITY[(database)] ${FILTERS.map((each) => `[${each}(pattern)]`).join(' ')} [SUMMARY]`,
    help: "Lists kinset's jobs. * stands for any text.",
  },
  TU: {
    words: ['TERm', 'UTILity'],
    takes: FILTERS,
    syntax: `-TERM UTILITY[(database)] ${FILTERS.map((each) => `[${each}(pattern)]`).join(' ')}`,
    help: 'Removes the records of jobs that could be restarted. It stops no job that is running.',
  },
};

export interface ServerCommand {
  code: string;
  /** What stands in brackets after its second word. */
  subject: string;
  operands: Record<string, string>;
}

export const syntaxLines = (codes = Object.keys(SERVER_COMMANDS)): string[] =>
  codes.flatMap((code) => [
    `${code}  ${SERVER_COMMANDS[code]?.syntax ?? ''}`,
    `    ${SERVER_COMMANDS[code]?.help ?? ''}`,
  ]);

/** Blanks around brackets do not matter. */
export function operandsOfCommand(text: string): [word: string, value: string][] {
  const pattern = /\s*([\w-]+)\s*(?:\(([^()]*)\))?\s*/gy;
  const rest = text.replace(pattern, '');
  if (rest !== '') throw new KinsetError(`${excerpt(rest)} is not a word with perhaps a value in brackets.`);
  return Array.from(text.matchAll(pattern), ([, word = '', value = '']) => [
    word.toUpperCase(),
    value.trim(),
  ]);
}

export function parseServerCommand(text: string): ServerCommand {
  const [[verb] = [''], [noun, subject] = ['', ''], ...rest] = operandsOfCommand(
    text.replace(/^\s*-/, '').replace(/\b(DISP?L?A?Y?|TERM?) +CA\b( +UTIL\w*(?!\w|\s*\())?/i, '$1 UTILITY'),
  );
  const [code, command] =
    Object.entries(SERVER_COMMANDS).find(
      ([, { words }]) => abbreviates(verb, words[0]) && abbreviates(noun, words[1]),
    ) ?? [];
  if (!code || !command)
    throw new KinsetError(
      `${excerpt(text)} is no command. There are ${listed(Object.values(SERVER_COMMANDS).map(({ words }) => `-${words.join(' ').toUpperCase()}`))}.`,
    );
  const stray = rest.find(([word]) => !command.takes.includes(word))?.[0];
  if (stray) throw unknownName(`It takes no ${stray}: ${command.syntax}.`, stray, command.takes);
  return { code, subject, operands: Object.fromEntries(rest) };
}

export const changesSomething = ({ code }: ServerCommand): boolean => code === 'CT' || code === 'TU';

export function jobsMatching({ subject, operands }: ServerCommand): Job[] {
  const { DATABASE = subject, OBJNAME = '', UTILID = '', UTYPE = '', USERID = '' } = operands;
  return allJobs(true).filter(({ id, request, owner }) => {
    const pairs = [
      [basename(request.database.address.replace(/\?.*/, '')), DATABASE],
      [String(id), UTILID],
      [kindOf(request), UTYPE],
      [owner, USERID],
    ] as const;
    return (
      pairs.every(([value, pattern]) => matchesPattern(value, pattern)) &&
      titleOf(request)
        .split(' ')
        .some((word) => matchesPattern(word, OBJNAME))
    );
  });
}

export async function runServerCommand(
  source: Source,
  command: ServerCommand,
  signal?: AbortSignal,
): Promise<string[]> {
  const { code, subject, operands } = command;
  const listOfView = async (
    view: View,
    keeps: (entry: StateEntry) => boolean = () => true,
  ): Promise<string[]> => stateLines(view, (await serverState(source, view, signal)).filter(keeps));
  if (code === 'DT')
    return listOfView(
      'activity',
      ({ id = '', user = '' }) => matchesPattern(id, subject) && matchesPattern(user, operands.USERID ?? ''),
    );
  if (code === 'CT') return [await cancelSession(source, subject, 'TERMINATE' in operands)];
  if (code === 'DD')
    return 'LOCKS' in operands
      ? listOfView('lockWaits')
      : [
          ...(await listOfView('facts')).slice(1),
          '',
          ...(await listOfView('sizes', ({ table = '' }) => matchesPattern(table, subject))),
        ];
  const jobs = jobsMatching(command);
  if (code === 'TU') {
    if (subject === '' && Object.keys(operands).length === 0)
      throw new KinsetError('Say which, as in UTILID(7), or UTILID(*) for all.');
    return [
      `Removed the restart records of ${counted(jobs.filter(({ pending }) => pending).map(({ id }) => dropJob(id)).length, 'job')}.`,
    ];
  }
  const rows = [
    ['Id', 'Type', 'User', 'State', 'Objects'],
    ...jobs.map(({ id, request, owner, state }) => [
      String(id),
      kindOf(request),
      owner,
      state,
      titleOf(request),
    ]),
  ];
  return jobs.length > 0
    ? alignedLines(rows.map((row) => row.slice(0, 'SUMMARY' in operands ? -1 : undefined)))
    : ['No job matches.'];
}

import { Option, type Command } from 'commander';
import { KinsetError } from '../core/errors';
import { listed } from '../core/wording';
import type { Kind } from '../directory/definition-schemas';
import { commandAt } from './examples';
import { printLines } from './output';

const SCRIPTS: Record<string, string> = {
  bash: `_kinset() {
  mapfile -t COMPREPLY < <(kinset completion --of -- "\${COMP_WORDS[@]:1:COMP_CWORD}" 2>/dev/null)
}
complete -o default -F _kinset kinset`,
  zsh: `_kinset() {
  local found=(\${(f)"$(kinset completion --of -- "\${(@)words[2,CURRENT]}" 2>/dev/null)"})
  compadd -a found || _files
}
compdef _kinset kinset`,
  fish: `complete -c kinset -a '(kinset completion --of -- (commandline -opc)[2..] (commandline -ct | string collect -a) 2>/dev/null)'`,
};

const KINDS_BY_FLAG: Record<string, Kind> = {
  '--table-map': 'table-map',
  '--collection': 'collection',
  '--access': 'access',
  '--procedure': 'procedure',
};

async function namesOfKind(kind: Kind): Promise<string[]> {
  const { mayUse, storedDefinitions } = await import('../directory/definitions');
  return storedDefinitions(kind).flatMap(({ name, definition }) => (mayUse(definition) ? name : []));
}

/** What the last of some words could become. Where there is nothing, the shell offers files. */
async function candidates(program: Command, words: readonly string[]): Promise<string[]> {
  const [{ command, rest }, typed = ''] = [commandAt(program, words.slice(0, -1)), words.at(-1)];
  const flag = command.options.find(
    ({ long, short, required }) => required && [long, short].includes(rest.at(-1) ?? ''),
  );
  const kind =
    flag?.long === '--definition'
      ? command.name() === 'compare'
        ? 'compare'
        : 'access'
      : KINDS_BY_FLAG[flag?.long ?? ''];
  if (flag) return flag.argChoices ?? (kind ? namesOfKind(kind) : []);
  if (typed.startsWith('-')) return [...command.options.flatMap(({ long }) => long ?? []), '--help'];
  if (command.commands.length > 0) return rest.length > 0 ? [] : command.commands.map((each) => each.name());
  return command.registeredArguments[rest.length]?.argChoices ?? [];
}

export function addCompletionCommand(program: Command): void {
  program
    .command('completion')
    .description(
      'print what makes Tab complete commands and flags; in bash, use source <(kinset completion bash)',
    )
    .argument('[words...]', 'the shell: bash, zsh or fish')
    .addOption(new Option('--of').hideHelp())
    .action(async (words: string[], { of }: { of?: boolean }) => {
      if (of)
        return printLines(
          (await candidates(program, words)).filter((each) => each.startsWith(words.at(-1) ?? '')),
        );
      const script = SCRIPTS[words.join(' ')];
      if (script === undefined)
        throw new KinsetError(`Name the shell: ${listed(Object.keys(SCRIPTS), 'or')}.`);
      printLines([script]);
    });
}

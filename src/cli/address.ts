import { Option, type Command } from 'commander';
import {
  addLimitFlags,
  addOutputFlags,
  addSourceFlags,
  detachFlag,
  dryRunFlag,
  jsonFlag,
  positiveNumber,
  repeated,
  SOURCE_HELP,
} from './flags';
import { lazyAction } from './lazy-action';

const actions = () => import('./address-actions');
const commaList = (text: string, earlier: string[] = []): string[] => [
  ...earlier,
  ...text.split(',').map((each) => each.trim()),
];

function addStyleFlags(command: Command): Command {
  return command
    .option('--default-country <country>', 'for an address that has none')
    .option('--first', 'where several codes match, take the lowest')
    .option('--upper', 'write capitals')
    .addOption(
      new Option(
        '--diacritics <how>',
        'latin1 keeps them, and reads and writes ISO 8859-1 (default: remove)',
      ).choices(['remove', 'keep', 'latin1']),
    )
    .addOption(
      new Option(
        '--language <language>',
        "of the label's country: English, French, German or Spanish (default: EN)",
      ).choices(['EN', 'FR', 'GR', 'SP']),
    )
    .option('--parse', 'take the street apart')
    .option('--split-name', 'take the name apart');
}

function addPartFlags(command: Command, what: string): Command {
  const parts = {
    firm: 'the firm',
    house: 'the house number, if it is apart',
    city: 'the city',
    state: 'the state',
    code: 'the postal code',
    country: "the country's name or ISO code",
    'last-line': 'city, state and code in one',
  };
  const several = what === 'column' ? commaList : repeated;
  command
    .option(`--name <${what}>`, 'the name; several are joined', several)
    .option(`--street <${what}>`, 'the street; several are lines', several);
  for (const [part, help] of Object.entries(parts)) command.option(`--${part} <${what}>`, help);
  return command;
}

export function addAddressCommand(program: Command): void {
  const group = program
    .command('address')
    .description(
      'check postal codes, cities and states, and make labels; streets are not validated, and nothing is certified',
    );
  group
    .command('load')
    .description('load a GeoNames postal file or, with none, list what is loaded')
    .argument('[file]', 'each country in it replaces what was loaded for that')
    .option('--countries <countries>', 'only these, with commas between', commaList)
    .addOption(dryRunFlag())
    .addOption(detachFlag())
    .addOption(jsonFlag())
    .action(lazyAction(async () => (await actions()).load));
  const check = group
    .command('check')
    .description(
      'write the rows of a table with their results; the exit status is 1 if an address is not matched',
    )
    .argument('<source>', SOURCE_HELP)
    .option('--table <table>', 'the table, if it has several')
    .option('--where <sql>', 'only the rows that meet this condition');
  addStyleFlags(addPartFlags(check, 'column'))
    .option('--join-street', "join the street's columns into one line")
    .option('--city-state <column>', 'city and state in one')
    .option('--block <columns>', 'the free lines of an address block', commaList)
    .option(
      '--seek <parts>',
      'what to look for in it, if not all of country, code, city, state and street',
      commaList,
    )
    .option('--only <countries>', 'leave all others unmatched', commaList)
    .option(
      '--confirm <rule>',
      'COLUMN=A|B or COLUMN<>A|B: such rows are confirmed without a match',
      repeated,
    )
    .option('--label-only', 'match nothing, and only make labels')
    .option(
      '--post <column=result>',
      'put a result in a column, old or new; the manual lists them',
      commaList,
    )
    .option(
      '--unmatched <group=option>',
      'what an unmatched row gets: X nothing, B blanks, I its input, S the result',
      commaList,
    )
    .addOption(new Option('--to <format>', 'of the output (default: csv)').choices(['csv', 'jsonl']))
    .option('--statistics', 'count by country')
    .option('--log-every <rows>', 'tell how far it is', positiveNumber);
  addOutputFlags(addSourceFlags(addLimitFlags(check))).action(
    lazyAction(async () => (await actions()).check),
  );
  addStyleFlags(
    addPartFlags(group.command('one').description('check one address, and print its label'), 'text'),
  )
    .addOption(jsonFlag())
    .action(lazyAction(async () => (await actions()).one));
}

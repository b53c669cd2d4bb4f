import { resolve } from 'node:path';
import { InvalidArgumentError, type Command } from 'commander';
import { checkOutputPath } from '../core/output-file';
import { counted, grouped } from '../core/wording';
import { samplePath } from '../engines/sample/default-sample';
import { dryRunFlag, jsonFlag, replaceFlag } from './flags';
import { tell, watched } from './output';

interface SampleFlags {
  output?: string;
  scale: number;
  replace?: boolean;
  json?: boolean;
  dryRun?: boolean;
}

function parseScale(text: string): number {
  if (!/^(\d+\.?\d*|\.\d+)$/.test(text))
    throw new InvalidArgumentError('It must be a number, such as 0.5 or 100.');
  return Number(text);
}

async function makeSample({ output, scale, replace = false, json, dryRun }: SampleFlags): Promise<void> {
  const { createSample, customersAtScale } = await import('../engines/sample/create-sample');
  const path = output === undefined ? samplePath() : resolve(output);
  if (dryRun) {
    const customers = customersAtScale(scale);
    checkOutputPath(path, replace);
    if (json) console.log(JSON.stringify({ path, customers, dryRun }));
    else tell(`Would write ${path}, with ${counted(customers, 'customer')}.`);
    return;
  }
  const report = await watched((task) => createSample({ path, scale, replace }, task));
  (await import('../engines/sample/sample-definitions')).installSampleDefinitions(
    scale === 1 ? path : undefined,
  );
  if (json) return console.log(JSON.stringify(report));
  for (const { name, rows } of report.tables) console.log(`${name.padEnd(14)}${grouped(rows).padStart(12)}`);
  tell(`Wrote ${path}.`);
}

export function addSampleCommand(program: Command): void {
  program
    .command('sample')
    .description(
      'make the sample database, and put its definitions in the directory; the same scale always gives the same rows',
    )
    .option('-o, --output <file>', 'where to put it (default: sample.sqlite in KINSET_HOME)')
    .option('--scale <n>', '1 is 200 customers and about 4,000 order details', parseScale, 1)
    .addOption(replaceFlag())
    .addOption(dryRunFlag())
    .addOption(jsonFlag())
    .action(makeSample);
}

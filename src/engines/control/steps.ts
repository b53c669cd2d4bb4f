import { DefinitionFault } from '../../core/definition-fault';
import { itemAt } from '../../core/errors';
import { sameName } from '../../core/names';
import { checkName, findDefinition, mayUse, storedDefinitions } from '../../directory/definitions';
import { stepRuns, stepsWithHistory } from '../../directory/step-runs';
import { stepSchema, type StepDefinition } from '../../directory/step-schema';
import { definitionAt } from '../definitions/definition-files';

/** A step's definition, by its name or an alias. Its paths are absolute. */
export function findStep(name: string): StepDefinition | undefined {
  const stored =
    findDefinition('step', name) ??
    storedDefinitions('step').find(({ definition }) =>
      definition.aliases.some((alias) => sameName(alias, name)),
    );
  return stored && definitionAt('step', stored.name).definition;
}

/** The name under which a step's history is kept. */
export const primaryName = (name: string): string =>
  findStep(name)?.name ?? stepsWithHistory().find((each) => sameName(each, name)) ?? name;

export const bareStep = (name: string): StepDefinition =>
  stepSchema.parse({ kind: 'step', name: checkName(name) });

/** A step's job is its name up to the last dot. */
export const jobOfStep = (step: string): string => step.replace(/\.[^.]*$/, '');

export function checkStep({ name, aliases, cycle, inputs, outputs }: StepDefinition): void {
  for (const [part, items] of Object.entries({ inputs, outputs })) {
    const twice = items.findIndex(
      (item, at) => items.findIndex((other) => sameName(other.name, item.name)) !== at,
    );
    if (twice >= 0)
      throw new DefinitionFault(
        [part, twice],
        `Another is called ${itemAt<{ name: string }>(items, twice).name} too.`,
      );
  }
  for (const own of [name, ...aliases]) {
    const other = findStep(own)?.name ?? name;
    if (!sameName(other, name))
      throw new DefinitionFault(
        [own === name ? 'name' : 'aliases'],
        `${own} is a name of the step ${other}.`,
      );
  }
  if (!cycle) return;
  const { by, run, reference, file, table } = cycle;
  if ((by === 'file' && !file) || (by === 'table' && !table))
    throw new DefinitionFault(['cycle'], `It needs the name of its ${by}.`);
  if (!by && (run ?? !reference))
    throw new DefinitionFault(
      ['cycle'],
      'It needs by: date, ordinal, file or table. Or give it only a reference, whose cycle it then takes.',
    );
}

export interface OutputUse {
  step: string;
  item: string;
  /** Each is a step and its input. */
  consumers: string[];
}

/** Each output that is defined or was captured, and the inputs that are defined for it or were checked against it. */
export function crossReference(): OutputUse[] {
  const uses = new Map<string, OutputUse>();
  const note = (step: string, item: string, consumer?: string): void => {
    const key = `${step}\t${item}`.toLowerCase();
    const use = uses.get(key) ?? { step, item, consumers: [] };
    if (consumer && !use.consumers.some((each) => sameName(each, consumer))) use.consumers.push(consumer);
    uses.set(key, use);
  };
  for (const { definition } of storedDefinitions('step').filter((each) => mayUse(each.definition))) {
    for (const { name } of definition.outputs) note(definition.name, name);
    for (const input of definition.inputs)
      for (const { from, item = input.name } of [input, ...(input.then ?? [])])
        note(primaryName(from), item, `${definition.name} ${input.name}`);
  }
  for (const { step, phase, files } of stepsWithHistory().flatMap((name) => stepRuns(name))) {
    for (const { item, origin } of files) {
      if (origin) note(origin.step, origin.item, `${step} ${item}`);
      else if (phase === 'capture') note(step, item);
    }
  }
  return [...uses].sort(([a], [b]) => a.localeCompare(b)).map(([, use]) => use);
}

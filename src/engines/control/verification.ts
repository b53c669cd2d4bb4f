import { cycleText, type CycleId } from '../../core/cycle-id';
import { sameName } from '../../core/names';
import { grouped } from '../../core/wording';
import { fileKey, runsWithContent, type ControlledFile, type Identity } from '../../directory/step-runs';
import type { CheckName, StepDefinition, StepInput } from '../../directory/step-schema';
import { expectedFiles, usesOfCaptured, whySkipped, type Captured } from './captures';
import { Checker, type Layers } from './checks';
import { daysOld, modifiedText } from './identity';
import { primaryName } from './steps';

/** A path of an item, and what is there. */
export type Supplied = Pick<ControlledFile, 'path' | 'identity'>;

export interface Verified {
  file: ControlledFile;
  /** The captured file that this is a use of. */
  used?: string | undefined;
}

const contentText = (identity: Identity | null | undefined): string | undefined =>
  identity ? `${grouped(identity.size)} bytes, SHA-256 ${identity.sha256}` : undefined;

export function checkExistence(checker: Checker, { path, identity }: Supplied): void {
  checker.check('present', path !== null);
  checker.check('found', path === null ? undefined : identity !== null, path);
}

/** Checks the files of one input of a step, in one cycle. */
export class InputCheck {
  constructor(
    private readonly step: StepDefinition,
    private readonly input: StepInput,
    private readonly cycle: CycleId,
    private readonly layers: Layers,
  ) {}

  private checkHistory(checker: Checker, { identity }: Supplied, captured: Captured | undefined): void {
    const { step, input, cycle } = this;
    const [producer, item] = [
      captured?.run.step ?? primaryName(input.from),
      captured?.file.item ?? input.item ?? input.name,
    ];
    const runs = identity ? runsWithContent(identity.sha256) : [];
    const earlier = runs.find(
      (run) =>
        run.phase === 'verify' &&
        sameName(run.step, step.name) &&
        sameName(run.item, input.name) &&
        run.cycle < cycle,
    );
    const creators = runs.filter(({ phase }) => phase === 'capture');
    const own = creators.find((run) => sameName(run.step, producer) && sameName(run.item, item));
    const creator = own ?? creators[0];
    const status = captured?.run.commandStatus;
    if (status !== undefined) checker.check('command', status === 0, `status ${status}`);
    checker.check(
      'reused',
      identity ? !earlier : undefined,
      earlier && `used in ${cycleText(earlier.cycle)}`,
    );
    checker.check(
      'creator',
      creator && creator === own,
      creator && `${creator.step} ${creator.item}`,
      `${producer} ${item}`,
    );
  }

  private checkFile(checker: Checker, supplied: Supplied, captured: Captured | undefined): Verified {
    const [{ step, input, cycle }, actual, expected] = [this, supplied.identity, captured?.file.identity];
    const { maxUses, maxCycles, maxDays } = captured?.file ?? {};
    const compare = (
      check: CheckName,
      fact: (identity: Identity) => string | number | null | undefined,
    ): void => checker.compare(check, actual && fact(actual), expected && fact(expected));
    compare('name', ({ path }) => path);
    compare('date', (identity) => modifiedText(identity).slice(0, 10));
    compare('time', (identity) => modifiedText(identity).slice(11));
    compare('content', contentText);
    this.checkHistory(checker, supplied, captured);
    // The two sides may have been counted in different ways, and the same bytes have the same records.
    const isExpected = actual !== null && actual.sha256 === expected?.sha256;
    compare('records', ({ records }) => (isExpected ? expected.records : records));
    const others =
      captured &&
      expected &&
      usesOfCaptured(captured).filter((use) => !sameName(use.user, step.name) || use.cycle !== cycle);
    checker.limit('uses', others ? others.length + Number(isExpected) : undefined, maxUses);
    checker.limit('cycle-age', captured?.newer, maxCycles);
    checker.limit('day-age', expected ? daysOld(expected) : undefined, maxDays);
    const origin = captured && {
      origin: { step: captured.run.step, item: captured.file.item, cycle: cycleText(captured.run.cycle) },
    };
    return {
      file: { item: input.name, ...supplied, ...origin, checks: checker.results },
      used: captured && isExpected ? fileKey(captured.run, captured.file) : undefined,
    };
  }

  verify(supplied: readonly Supplied[]): Verified[] {
    const { step, input, cycle } = this;
    const expected = expectedFiles(step, input, cycle);
    const skipped = whySkipped(input, expected[0], cycle);
    if (skipped)
      return [
        { file: { item: input.name, path: supplied[0]?.path ?? null, identity: null, checks: [], skipped } },
      ];
    const isList = supplied.length > 1 || expected.length > 1;
    return supplied.map((each, at) => {
      const checker = new Checker(this.layers);
      const isSame = (captured: Captured | undefined): boolean =>
        each.identity !== null && captured?.file.identity?.path === each.identity.path;
      const place = isSame(expected[at]) || !expected.some(isSame) ? at : expected.findIndex(isSame);
      const captured = expected[place];
      const wanted = `${input.item ?? input.name} of ${input.from}${input.relative ? ` at ${input.relative}` : ''}`;
      if (place < expected.length)
        checker.check(
          'history',
          Boolean(captured?.file.identity),
          captured
            ? `${cycleText(captured.run.cycle)}${captured.file.identity ? '' : ', which found no file'}`
            : 'none',
          wanted,
        );
      checkExistence(checker, each);
      if (isList && at === 0) checker.compare('list-size', supplied.length, expected.length);
      if (isList) checker.compare('sequence', at + 1, isSame(captured) ? place + 1 : undefined);
      return this.checkFile(checker, each, captured);
    });
  }
}

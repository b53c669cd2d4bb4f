import { cycleIn, cycleText, type CycleId } from '../../core/cycle-id';
import { itemAt, KinsetError, withoutUndefined } from '../../core/errors';
import { loginName, typedPath } from '../../core/locations';
import { sameName, unknownName } from '../../core/names';
import { namesOf } from '../../core/table';
import type { Task } from '../../core/task';
import { excerpt, localTimestamp } from '../../core/wording';
import { writing } from '../../directory/database';
import { checkName } from '../../directory/definitions';
import { siteRules, type SiteRules } from '../../directory/site';
import {
  replaceUses,
  saveRun,
  startOf,
  stepRuns,
  type FileLimits,
  type StepPhase,
  type StepRun,
} from '../../directory/step-runs';
import type { StepDefinition, StepInput, StepOutput } from '../../directory/step-schema';
import { agedFiles, type AgedFile } from './captures';
import { Checker, exceptionsIn, type Layers, type Settings } from './checks';
import { cycleOfRun } from './cycles';
import { identify, pathsOf } from './identity';
import { bareStep, findStep, jobOfStep, primaryName } from './steps';
import { checkExistence, InputCheck, type Supplied, type Verified } from './verification';

export type ControlMode = NonNullable<SiteRules['control']['mode']>;

export interface ControlRequest
  extends
    FileLimits,
    Pick<StepDefinition, 'checks' | 'report' | 'keep' | 'store'>,
    Pick<StepOutput, 'layout' | 'encoding' | 'framing' | 'generation'>,
    Pick<StepInput, 'anchor' | 'relative'> {
  step: string;
  phase: StepPhase;
  /** Each is ITEM=PATH. Several for one item are a list. */
  bindings: readonly string[];
  /** The producer of the inputs: a step, and perhaps a colon and its item. */
  from?: string | undefined;
  cycle?: string | undefined;
  rerun?: boolean | undefined;
  mode?: ControlMode | undefined;
  commandStatus?: number | undefined;
  /** Only the step's own checks are made, and no file is read. */
  isRehearsal?: boolean | undefined;
}

export interface ControlReport extends Omit<StepRun, 'cycle'> {
  cycle: string;
  mode: ControlMode;
  form: NonNullable<StepDefinition['report']>;
  isStored: boolean;
  /** The names of the checks that failed. */
  failed: string[];
  aged: AgedFile[];
}

const USUALLY_KEPT = 100;

export function boundPaths(bindings: readonly string[]): { name: string; path: string[] }[] {
  const items: ReturnType<typeof boundPaths> = [];
  for (const text of bindings) {
    const [, name = '', path] = /^([^=]+)=(.+)$/s.exec(text) ?? [];
    if (path === undefined) throw new KinsetError(`${excerpt(text)} is not ITEM=PATH.`, { field: 'files' });
    const [item = itemAt(items, items.push({ name: checkName(name), path: [] }) - 1)] = items.filter((each) =>
      sameName(each.name, name),
    );
    item.path.push(typedPath(path));
  }
  return items;
}

/** The step's items, as the run changes them. */
function itemsOf(step: StepDefinition, request: ControlRequest): (StepInput & StepOutput)[] {
  const { phase, maxUses, maxCycles, maxDays, layout, encoding, framing, generation, anchor, relative } =
    request;
  const [, from, item] = /^(.+?)(?::([^:]+))?$/s.exec(request.from ?? '') ?? [];
  const changes = withoutUndefined({
    maxUses,
    maxCycles,
    maxDays,
    layout,
    encoding,
    framing,
    generation,
    anchor,
    relative,
    from,
    item,
  });
  const [defined, bound]: [StepOutput[], ReturnType<typeof boundPaths>] = [
    phase === 'verify' ? step.inputs : step.outputs,
    boundPaths(request.bindings),
  ];
  const pathOf = (name: string) => bound.find((each) => sameName(each.name, name))?.path;
  const added = bound.filter(({ name }) => !defined.some((each) => sameName(each.name, name)));
  if (added[0] && phase === 'verify' && from === undefined)
    throw unknownName(
      `${step.name} defines no input ${added[0].name}. Name the step that captured it (--from).`,
      added[0].name,
      namesOf(defined),
    );
  if (defined.length + added.length === 0)
    throw new KinsetError(
      `${step.name} has no ${phase === 'verify' ? 'input' : 'output'}. Give each as ITEM=PATH.`,
      { field: 'files' },
    );
  return [...defined, ...added].map((each) => ({
    from: '',
    ...each,
    ...(bound.length === 0 || pathOf(each.name) ? changes : {}),
    path: pathOf(each.name) ?? each.path,
  }));
}

export const modeOf = ({ mode, step }: Pick<ControlRequest, 'mode' | 'step'>): ControlMode =>
  mode ?? findStep(step)?.mode ?? siteRules().control.mode ?? 'set';

/** One capture or verification. The files are read first, and all else is one transaction. */
class ControlRun {
  private readonly site = siteRules().control;
  private readonly defined: StepDefinition | undefined;
  private readonly step: StepDefinition;

  constructor(private readonly request: ControlRequest) {
    this.defined = findStep(request.step);
    this.step = this.defined ?? bareStep(primaryName(request.step));
  }

  private layers(item?: Settings): Layers {
    return [
      ['run', this.request],
      ['item', item],
      ['step', this.step],
      ['site', this.site],
    ];
  }

  private option<Name extends 'report' | 'keep' | 'store'>(
    name: Name,
  ): Pick<StepDefinition, 'report' | 'keep' | 'store'>[Name] {
    return [this.request, this.step, this.site]
      .map((each: Pick<StepDefinition, 'report' | 'keep' | 'store'>) => each[name])
      .find((value) => value !== undefined);
  }

  private get isRerun(): boolean {
    const [{ step, site, request }, start] = [this, startOf(jobOfStep(this.step.name))];
    const isAutomatic =
      site.autoRerun !== false && (step.autoRerun ?? site.autoRerun) === true && start !== undefined;
    const runs = isAutomatic ? stepRuns(step.name, request.phase) : [];
    return request.rerun === true || runs.some(({ serial }) => serial > (start ?? 0));
  }

  private filesOf(item: StepInput & StepOutput, supplied: Supplied[], cycle: CycleId): Verified[] {
    if (this.request.phase === 'verify')
      return new InputCheck(this.step, item, cycle, this.layers(item)).verify(supplied);
    return supplied.map((each) => {
      const [checker, { name, maxUses, maxCycles, maxDays }] = [new Checker(this.layers(item)), item];
      checkExistence(checker, each);
      return { file: { item: name, ...each, maxUses, maxCycles, maxDays, checks: checker.results } };
    });
  }

  private decide(
    items: readonly (readonly [StepInput & StepOutput, Supplied[]])[],
    isStored: boolean,
  ): StepRun {
    const [{ step, isRerun }, { phase, commandStatus }, { undefinedStep = 'allow' }] = [
      this,
      this.request,
      this.site,
    ];
    const [cycle, now, checker] = [
      cycleOfRun(step, phase, this.request.cycle, isRerun),
      localTimestamp().slice(0, 19),
      new Checker(this.layers()),
    ];
    const earlier = stepRuns(step.name, phase).find((run) => run.cycle === cycle);
    if (!this.defined && undefinedStep === 'abort')
      throw new KinsetError(`401: ${step.name} has no definition, and the site allows no such step.`);
    if (!this.defined && undefinedStep !== 'allow')
      checker.add('undefined', false, {
        setBy: 'site',
        level: undefinedStep === 'warn' ? 'report' : 'fail',
        actual: '',
        expected: '',
      });
    checker.check('rerun', !earlier || isRerun, earlier && `it ran at ${earlier.lastRun}`);
    const verified = items.flatMap(([item, supplied]) => this.filesOf(item, supplied, cycle));
    const found = { checks: checker.results, files: verified.map(({ file }) => file) };
    const failures = exceptionsIn(found).filter(({ level }) => level === 'fail');
    const run: StepRun = {
      ...{
        step: step.name,
        phase,
        cycle,
        user: loginName(),
        firstRun: earlier?.firstRun ?? now,
        lastRun: now,
        reruns: earlier ? earlier.reruns + 1 : 0,
      },
      ...{ returnCode: Math.max(0, ...failures.map(({ code }) => code)), commandStatus, ...found },
    };
    if (!isStored) return run;
    // A run by accident must not vouch for what it wrote.
    const isAccident = phase === 'capture' && failures.some(({ check }) => check === 'rerun');
    saveRun(
      earlier && isAccident ? { ...run, files: earlier.files } : run,
      this.option('keep') ?? USUALLY_KEPT,
    );
    if (phase === 'verify' && failures.length === 0)
      replaceUses(
        run,
        verified.flatMap(({ used, file }) => (used ? { file: used, item: file.item } : [])),
      );
    return run;
  }

  async run(task: Task): Promise<ControlReport> {
    const { request } = this;
    const items: [StepInput & StepOutput, Supplied[]][] = [];
    if (request.cycle) cycleIn(request.cycle);
    for (const item of request.isRehearsal ? [] : itemsOf(this.step, request)) {
      const supplied: Supplied[] = [];
      for (const path of pathsOf(item)) supplied.push({ path, identity: await identify(path, item, task) });
      items.push([item, supplied.length > 0 ? supplied : [{ path: null, identity: null }]]);
    }
    const isStored = this.option('store') ?? true;
    const run = isStored ? writing(() => this.decide(items, true)) : this.decide(items, false);
    const origins = [
      ...new Map(
        run.files.flatMap(({ origin }) => (origin ? [[JSON.stringify(origin), origin] as const] : [])),
      ).values(),
    ];
    return {
      ...{
        ...run,
        cycle: cycleText(run.cycle),
        mode: modeOf(request),
        form: this.option('report') ?? 'exceptions',
        isStored,
      },
      failed: [...new Set(exceptionsIn(run).flatMap(({ level, check }) => (level === 'fail' ? check : [])))],
      aged: agedFiles(
        origins.filter(
          (origin, at) =>
            origins.findIndex(({ step, item }) => step === origin.step && item === origin.item) === at,
        ),
      ),
    };
  }
}

export const control = (request: ControlRequest, task: Task): Promise<ControlReport> =>
  new ControlRun(request).run(task);

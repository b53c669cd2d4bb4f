import { cycleOf, runOf, type CycleId } from '../../core/cycle-id';
import { atPlace, DefinitionFault, itemNamed } from '../../core/definition-fault';
import { itemAt, KinsetError } from '../../core/errors';
import { isZero, magnitude, minus, orderOf, toDecimals } from '../../core/exact';
import { columnsIn, compileRow, Refusal, type Result } from '../../core/expression';
import { named, sameName, unknownName } from '../../core/names';
import { namesOf } from '../../core/table';
import type { Row } from '../../core/value';
import { listed } from '../../core/wording';
import type { KeyFilter, RuleDefinition } from '../../directory/reconciliation-schema';
import type { Names } from '../records/language/parser';
import { COMPARISONS, rawCall, TERM_TYPES, type Term } from '../records/language/terms';
import type { Values } from './accumulation';
import { keyShown, SEGMENT_MARK, segmentOf } from './keys';
import { allowanceIn, type Item, type Level, type Model } from './model';
import { daysSince1600 } from './printed-values';
import { ruleLogic, type RuleLogic } from './rule-logic';
import { parseExpression } from './syntax';

export type RuleStatus =
  | 'IN BALANCE'
  | 'WITHIN TOLERANCE'
  | 'OUT OF BALANCE'
  | 'SKIPPED'
  | 'ACTION TAKEN'
  | 'ACTION BYPASSED'
  | 'CONDITION MET'
  | 'CONDITION NOT MET';

export interface RuleResult {
  status: RuleStatus;
  /** In balance, or met. */
  isTrue: boolean;
  isActive: boolean;
  variance: string | null;
  /** Why it could not be worked out. */
  problem: string | undefined;
}

/** What came of one key. */
export interface KeyVerdict {
  key: string;
  /** By item. NULL is missing. */
  values: Values;
  note: string;
  results: RuleResult[];
  code: number;
  /** The rules whose actions were taken. */
  fired: RuleDefinition[];
  /** By item: its cycle in history, or why it was not calculated. */
  remarks: (string | undefined)[];
}

const USUAL_CODE = 1000;

export const codeOfRule = ({ code, check }: RuleDefinition): number =>
  code ?? (check === undefined ? 0 : USUAL_CODE);

/** Of a rule's missing items, the strongest policy counts. */
const POLICIES = { zero: 0, skip: 1, fail: 2 };

interface Formula {
  read: (row: Row) => Result;
  uses: Item[];
}

interface StandardRule extends Formula {
  sides?:
    | { left: Formula['read']; right: Formula['read']; holds: (order: number) => boolean; isDates: boolean }
    | undefined;
  allowance: ((base: string) => string) | undefined;
}

/** Calculates the items of one level, and tries its rules. Making one checks them all. */
export class Judge {
  /** How many keys each calculation has failed for, by what to say of it. */
  readonly refusals = new Map<string, number>();
  private readonly calculations: { item: Item; formula: Formula }[] = [];
  private readonly standard = new Map<number, StandardRule>();
  private readonly conditional = new Map<number, RuleLogic & { activates: number[] }>();
  private readonly lacks: number[] = [];
  private readonly row: Values = [];
  private readonly names: Names;
  private key = '';
  cycle: CycleId = 0;

  constructor(
    private readonly model: Model,
    private readonly level: Level,
  ) {
    const { allItems: items, allRules: rules } = level;
    this.names = this.namesOf();
    for (const item of items) this.addCalculation(item, []);
    for (const [index, rule] of rules.entries()) {
      if ((rule.check === undefined) === (rule.if === undefined))
        throw new DefinitionFault(rule.place, 'A rule has either a check or an if.');
      for (const name of rule.calculate ?? [])
        if (!atPlace([...rule.place, 'calculate'], () => itemNamed(items, name, 'item')).conditional)
          throw new DefinitionFault(
            [...rule.place, 'calculate'],
            `${name} is not a conditional calculation.`,
          );
      if (rule.suspense && !model.definition.suspense)
        throw new DefinitionFault(
          [...rule.place, 'suspense'],
          'Only a job with suspense: true has such actions.',
        );
      if (rule.check === undefined) this.addConditional(index);
      else this.standard.set(index, this.standardRule(rule, rule.check));
    }
  }

  private namesOf(): Names {
    const [{ allItems: items }, { keyNames }] = [this.level, this.model];
    return {
      named: (name) => {
        const [[item], segment] = [named(items, name), keyNames.findIndex((each) => sameName(each, name))];
        if (!item && segment >= 0)
          return { ...rawCall('C', [], () => this.key.split(SEGMENT_MARK)[segment] ?? ''), label: name };
        if (!item) throw unknownName(`There is no item ${name}.`, name, [...namesOf(items), ...keyNames]);
        const type = TERM_TYPES[item.kind];
        return {
          kind: item.kind,
          label: name,
          expression: { op: 'column', type, column: { name, type, index: item.index, nullable: false } },
        };
      },
      ofRecord: {
        cycle: () => rawCall('N', [], () => String(cycleOf(this.cycle))),
        run: () => rawCall('N', [], () => String(runOf(this.cycle))),
      },
    };
  }

  private formula({ expression }: Term): Formula {
    return {
      read: compileRow(expression),
      uses: [...new Set(columnsIn(expression).map(({ index }) => itemAt(this.level.allItems, index)))],
    };
  }

  private addCalculation(item: Item, waiting: readonly Item[]): void {
    const { calculate, place } = item;
    if (calculate === undefined || this.calculations.some((each) => each.item === item)) return;
    if (waiting.includes(item))
      throw new DefinitionFault(
        [...place, 'calculate'],
        `It depends on itself, by way of ${listed(namesOf(waiting.slice(1))) || 'no other'}.`,
      );
    const formula = this.formula(
      atPlace([...place, 'calculate'], () => parseExpression(calculate, this.names, item.kind)),
    );
    for (const used of formula.uses.filter((each) => each !== item || !item.isExtracted)) {
      if (used.conditional && !item.conditional)
        throw new DefinitionFault(
          [...place, 'calculate'],
          `${used.name} is calculated only after the rules.`,
        );
      this.addCalculation(used, [...waiting, item]);
    }
    this.calculations.push({ item, formula });
  }

  private standardRule(
    { place, tolerance, activate }: Level['allRules'][number],
    check: string,
  ): StandardRule {
    const term = atPlace([...place, 'check'], () => parseExpression(check, this.names, 'L'));
    const { left, operator = '', right } = term.compared ?? {};
    const [holds, formula] = [COMPARISONS[operator], this.formula(term)];
    const late = formula.uses.find(({ conditional, isExtracted }) => conditional && !isExtracted);
    if (late)
      throw new DefinitionFault([...place, 'check'], `${late.name} is calculated only after the rules.`);
    if (activate)
      throw new DefinitionFault([...place, 'activate'], 'Only a rule with an if can activate others.');
    const sides =
      left && right && holds && (left.kind === 'N' || left.kind === 'D')
        ? {
            left: compileRow(left.expression),
            right: compileRow(right.expression),
            holds,
            isDates: left.kind === 'D',
          }
        : undefined;
    if (tolerance !== undefined && !sides)
      throw new DefinitionFault(
        [...place, 'tolerance'],
        'Only one comparison of numbers or of dates can have a tolerance.',
      );
    return {
      ...formula,
      sides,
      allowance:
        tolerance === undefined ? undefined : atPlace([...place, 'tolerance'], () => allowanceIn(tolerance)),
    };
  }

  private addConditional(index: number): void {
    const { allRules: rules } = this.level;
    const { place, if: text = '', activate = [] } = itemAt(rules, index);
    const logic = atPlace([...place, 'if'], () => ruleLogic(text, rules));
    const later = logic.tests.find((tested) => tested >= index && itemAt(rules, tested).check === undefined);
    if (later !== undefined)
      throw new DefinitionFault(
        [...place, 'if'],
        `It tests ${itemAt(rules, later).name}, which is conditional too and does not come before it.`,
      );
    const activated = activate.map((name) =>
      atPlace([...place, 'activate'], () => itemNamed(rules, name, 'rule')),
    );
    const unfit = activated.find(({ check, inactive }) => check === undefined || !inactive);
    if (unfit)
      throw new DefinitionFault(
        [...place, 'activate'],
        `${unfit.name} is not an inactive rule with a check.`,
      );
    this.conditional.set(index, { ...logic, activates: activated.map((rule) => rules.indexOf(rule)) });
  }

  private worstLack(uses: readonly Item[]): number {
    let worst = POLICIES.zero;
    for (const { index } of uses) worst = Math.max(worst, this.lacks[index] ?? 0);
    return worst;
  }

  private setValue(
    verdict: KeyVerdict,
    { index, kind, missing = 'zero' }: Item,
    value: string | null,
    lack = POLICIES[missing],
  ): void {
    verdict.values[index] = value;
    this.row[index] = value ?? (kind === 'N' ? '0' : '');
    this.lacks[index] = value === null ? lack : POLICIES.zero;
  }

  private calculate(verdict: KeyVerdict, { item, formula }: Judge['calculations'][number]): void {
    const lack = this.worstLack(formula.uses);
    const result = lack > 0 ? null : formula.read(this.row);
    const isRounded = typeof result === 'string' && item.kind === 'N' && item.decimals !== undefined;
    if (result instanceof Refusal) {
      verdict.remarks[item.index] = result.reason;
      const what = `${item.name} could not be calculated, and is missing.`;
      this.refusals.set(what, (this.refusals.get(what) ?? 0) + 1);
    }
    const value = isRounded
      ? toDecimals(result, item.decimals ?? 0, item.rounding)
      : typeof result === 'string'
        ? segmentOf(result)
        : null;
    this.setValue(verdict, item, value, result instanceof Refusal ? POLICIES.fail : lack);
  }

  private tryRule(
    rule: RuleDefinition,
    { uses, read, sides, allowance }: StandardRule,
    verdict: KeyVerdict,
  ): RuleResult {
    const result: RuleResult = {
      status: 'OUT OF BALANCE',
      isTrue: false,
      isActive: !rule.inactive,
      variance: null,
      problem: undefined,
    };
    const lack = this.worstLack(uses);
    if (lack === POLICIES.skip) return { ...result, status: 'SKIPPED' };
    if (lack === POLICIES.fail) {
      const { name, index } = itemAt(
        uses.filter((item) => this.lacks[item.index] === lack),
        0,
      );
      return { ...result, problem: `${name} is missing. ${verdict.remarks[index] ?? ''}`.trim() };
    }
    const [first, second] = [(sides?.left ?? read)(this.row), sides?.right(this.row)];
    if (typeof first !== 'string' || (sides && typeof second !== 'string'))
      return {
        ...result,
        problem: [first, second].find((each) => each instanceof Refusal)?.reason ?? 'A value is missing.',
      };
    if (sides && typeof second === 'string') {
      const { decimals = this.model.definition.decimals, rounding = this.model.definition.rounding } = rule;
      const number = (text: string): string =>
        sides.isDates
          ? String(daysSince1600(text))
          : decimals === undefined
            ? text
            : toDecimals(text, decimals, rounding);
      const right = number(second);
      const variance = (result.variance = minus(number(first), right));
      result.isTrue = sides.holds(isZero(variance) ? 0 : variance.startsWith('-') ? -1 : 1);
      if (!result.isTrue && allowance && orderOf(magnitude(variance), allowance(right)) <= 0)
        return { ...result, isTrue: true, status: 'WITHIN TOLERANCE' };
    } else result.isTrue = first === 'true';
    if (result.isTrue) result.status = 'IN BALANCE';
    return result;
  }

  private tryConditionals({ results }: KeyVerdict): void {
    for (const [index, { tests, activates, holds }] of this.conditional) {
      const isActive = !itemAt(this.level.allRules, index).inactive;
      const isSkipped = [...tests, ...activates].some((rule) => results[rule]?.status === 'SKIPPED');
      const isTrue = !isSkipped && holds((rule) => results[rule]?.isTrue === true);
      const status = isActive
        ? isTrue
          ? 'ACTION TAKEN'
          : 'ACTION BYPASSED'
        : isTrue
          ? 'CONDITION MET'
          : 'CONDITION NOT MET';
      results[index] = {
        status: isSkipped ? 'SKIPPED' : status,
        isTrue,
        isActive,
        variance: null,
        problem: undefined,
      };
      if (isTrue && isActive) for (const rule of activates) itemAt(results, rule).isActive = true;
    }
  }

  private calculateLate(verdict: KeyVerdict, calculation: Judge['calculations'][number]): void {
    const { name, index } = calculation.item;
    const naming = verdict.results.filter((_, at) =>
      this.level.allRules[at]?.calculate?.some((each) => sameName(each, name)),
    );
    if (naming.some(({ isTrue, isActive }) => isTrue && isActive)) this.calculate(verdict, calculation);
    else
      verdict.remarks[index] =
        naming.length === 0
          ? 'NOT PROCESSED'
          : naming.some(({ isActive }) => isActive)
            ? 'BYPASSED'
            : 'INACTIVE';
  }

  /** The verdict has the values that were extracted or are from history. */
  judge(verdict: KeyVerdict): void {
    const { allItems: items, allRules: rules } = this.level;
    this.key = verdict.key;
    for (const item of items) this.setValue(verdict, item, verdict.values[item.index] ?? null);
    for (const calculation of this.calculations)
      if (!calculation.item.conditional) this.calculate(verdict, calculation);
    for (const [index, rule] of this.standard)
      verdict.results[index] = this.tryRule(itemAt(rules, index), rule, verdict);
    this.tryConditionals(verdict);
    for (let index = 0; index < rules.length; index++) {
      const [rule, result] = [rules[index], verdict.results[index]];
      if (
        !rule ||
        !result?.isActive ||
        result.status === 'SKIPPED' ||
        result.isTrue === (rule.check !== undefined)
      )
        continue;
      if (rule.abort)
        throw new KinsetError(
          `The rule ${rule.name} ends the run at the key ${keyShown(verdict.key)}${result.variance ? `, which is off by ${result.variance}` : ''}. Nothing was stored.`,
        );
      verdict.fired.push(rule);
      verdict.code = Math.max(verdict.code, codeOfRule(rule));
    }
    for (const calculation of this.calculations)
      if (calculation.item.conditional) this.calculateLate(verdict, calculation);
  }
}

export const passesFilter = (filter: KeyFilter, { code }: KeyVerdict): boolean =>
  filter === 'all' || filter === (code > 0 ? 'failed' : 'balanced');

import { itemNamed } from '../../core/definition-fault';
import { KinsetError } from '../../core/errors';
import { sameName } from '../../core/names';

export interface RuleLogic {
  /** The places of the rules that it tests. */
  tests: number[];
  holds: (isTrue: (rule: number) => boolean) => boolean;
}

/** Reads rules joined by NOT, AND and OR, which go strictly from left to right. FALSE at the end turns the result round. */
export function ruleLogic(text: string, rules: readonly { name: string }[]): RuleLogic {
  const words = text.match(/"[^"]*"|'[^']*'|[()]|[^\s()]+/g) ?? [];
  const isKeyword = (word = ''): boolean => /^(NOT|AND|OR|TRUE|FALSE|[()])$/i.test(word);
  const takes = (word: string): boolean => sameName(words[0] ?? '', word) && words.shift() !== undefined;
  const tests: number[] = [];

  function operand(): RuleLogic['holds'] {
    if (takes('NOT')) {
      const inner = operand();
      return (isTrue) => !inner(isTrue);
    }
    if (takes('(')) {
      const inner = chain();
      if (!takes(')')) throw new KinsetError('A bracket is never closed.');
      return inner;
    }
    const parts = words.splice(0, [...words, 'AND'].findIndex(isKeyword));
    if (parts.length === 0)
      throw new KinsetError(`A rule's name is missing${words[0] ? ` before ${words[0]}` : ' at the end'}.`);
    const rule = rules.indexOf(itemNamed(rules, parts.join(' ').replace(/^(["'])(.*)\1$/, '$2'), 'rule'));
    tests.push(rule);
    return (isTrue) => isTrue(rule);
  }

  function chain(): RuleLogic['holds'] {
    let holds = operand();
    for (let isAnd; (isAnd = takes('AND')) || takes('OR');) {
      const [left, right] = [holds, operand()];
      holds = isAnd ? (isTrue) => left(isTrue) && right(isTrue) : (isTrue) => left(isTrue) || right(isTrue);
    }
    return holds;
  }

  if (words.length > 400) throw new KinsetError('A condition has at most 400 words.');
  takes('IF');
  const [holds, isTurned] = [chain(), !takes('TRUE') && takes('FALSE')];
  if (words[0]) throw new KinsetError(`${words[0]} stands where AND or OR should be.`);
  return { tests, holds: (isTrue) => holds(isTrue) !== isTurned };
}

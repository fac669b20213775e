// What a design's families allow each look.
import type { ExactSpec } from '../../schemas/exact/request.ts';
import { skips, spendingOf } from '../design/bounds/families.ts';
import { type CountRule, type LookRules, NEVER } from './bounds.ts';
import type { BinomialModel } from './model.ts';

export type Side = 'efficacy' | 'futility';

/** Simon's first-stage bound always binds. */
export function binds({ search, futility }: ExactSpec): boolean {
  return search !== undefined || futility?.binding === true;
}

/** The rule of look k at a spending time, if this side spends error; `planned` is the design's fractions. */
export function spendingRule(
  spec: ExactSpec,
  side: Side,
  planned: readonly number[],
  k: number,
  time: number,
): CountRule | undefined {
  const family = spec[side];
  if (!family || family.family === 'counts') return undefined;
  if (time < 1 && skips(family, k)) return NEVER[side];
  const total = side === 'efficacy' ? spec.alpha : 1 - spec.power;
  return { allowed: time === 1 ? total : (spendingOf(family, planned)?.(total, 0, time) ?? 0) };
}

export function plannedRules(spec: ExactSpec, model: BinomialModel, sizes: readonly number[]): LookRules[] {
  const fractions = sizes.map((size) => size / sizes[sizes.length - 1]);
  const ruleOf = (side: Side, k: number): CountRule => {
    const family = spec[side];
    const count = family?.family === 'counts' ? family.counts[k] : undefined;
    if (typeof count === 'number') return { successes: model.mirrored(count, sizes[k]) };
    return spendingRule(spec, side, fractions, k, fractions[k]) ?? NEVER[side];
  };
  return sizes.map((size, k) => ({
    size,
    efficacy: ruleOf('efficacy', k),
    futility: ruleOf('futility', k),
    final: k === sizes.length - 1,
  }));
}

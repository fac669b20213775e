// From the fields of a request to Fisher's product test. Pointers are relative to those fields.

import type { FisherCombination } from '../../../schemas/adaptive/combination.ts';
import type { Efficacy } from '../../../schemas/design/families.ts';
import { normaliseEfficacy } from '../../design/bounds/check-families.ts';
import { skips, spendingFamilyNames, spendingOf } from '../../design/bounds/families.ts';
import { spendingRules } from '../../design/bounds/spending-rules.ts';
import { lookFractions } from '../../design/looks.ts';
import { increments, last, runningSum } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import { equalLevelSpends } from './equal-levels.ts';
import { FisherTest } from './fisher.ts';
import { type AcceptanceRule, solveFisher } from './fisher-bounds.ts';
import { readWeights } from './fisher-weights.ts';

export type FisherSpec = Omit<FisherCombination, 'method'>;

export const DEFAULT_ALPHA = 0.025;

const MOST_LOCAL_LEVELS = 10;

/** The number of stages, if the fields state it. */
export function statedStages({ looks, spent, futilityP, weights }: FisherSpec): number | undefined {
  if (looks !== undefined) return typeof looks === 'number' ? looks : looks.length;
  return spent?.length ?? weights?.length ?? (futilityP && futilityP.length + 1);
}

function familySpends(family: Efficacy, total: number, times: readonly number[], at: string): number[] {
  const bound = normaliseEfficacy(family, times.length, at);
  const spending = spendingOf(bound, times);
  if (!spending) {
    throw invalid(
      `${at}/family`,
      `family is ${bound.family}, a shape on the z scale, but Fisher's test needs a spending family: ${spendingFamilyNames()}.`,
    );
  }
  return spendingRules(spending, total, times, (k) => skips(bound, k)).map(({ spend }) => spend);
}

function checkSpent(spent: readonly number[], stages: number, alpha: number): void {
  if (spent.length !== stages) {
    throw invalid(
      '/spent',
      `spent has ${spent.length} entries, but needs ${stages}: one for each stage in looks.`,
    );
  }
  spent.forEach((error, k) => {
    const before = k > 0 ? spent[k - 1] : 0;
    if (k < stages - 1 ? error >= before : error > before && (error >= 1e-10 || alpha < 1e-10)) return;
    throw invalid(
      `/spent/${k}`,
      `spent is ${error} at stage ${k + 1}, after ${before}. It is cumulative: it never falls, and it rises at the last stage, to at least 1e-10.`,
    );
  });
  if (Math.abs(last(spent) / alpha - 1) > 1e-9) {
    throw invalid(
      `/spent/${stages - 1}`,
      `spent ends at ${last(spent)}, but alpha is ${alpha}. End it at alpha, or leave alpha out.`,
    );
  }
}

export function rejectionSpends(
  { spent, efficacy }: FisherSpec,
  alpha: number,
  times: readonly number[],
): number[] {
  if (spent && efficacy) throw invalid('/efficacy', 'Both spent and efficacy were given. Give one.');
  if (efficacy) return familySpends(efficacy, alpha, times, '/efficacy');
  if (!spent) return times.map((time) => (time < 1 ? 0 : alpha));
  checkSpent(spent, times.length, alpha);
  return increments(spent);
}

function acceptanceRules(
  { futilityP, futility }: FisherSpec,
  alpha: number,
  times: readonly number[],
): AcceptanceRule[] {
  if (futilityP && futility) throw invalid('/futility', 'Both futilityP and futility were given. Give one.');
  if (futility) return familySpends(futility, 1 - alpha, times, '/futility').map((spend) => ({ spend }));
  if (!futilityP) return times.map(() => ({ p: 1 }));
  if (futilityP.length !== times.length - 1) {
    throw invalid(
      '/futilityP',
      `futilityP has ${futilityP.length} entries, but needs ${times.length - 1}: one for each interim stage.`,
    );
  }
  return futilityP.map((p, k) => {
    if (p === null || p > alpha) return { p: p ?? 1 };
    throw invalid(
      `/futilityP/${k}`,
      `futilityP is ${p} at stage ${k + 1}, so a stage that is significant on its own would end the trial as futile. Give a p-value above alpha (${alpha}), such as 0.5.`,
    );
  });
}

/** The futility bounds that equal local levels count on, as −log p. */
function obeyedTerms(spec: FisherSpec, stages: number): number[] {
  const other = (['spent', 'efficacy', 'futility'] as const).find((field) => spec[field]);
  if (other || stages > MOST_LOCAL_LEVELS) {
    throw invalid(
      `/${other ?? 'looks'}`,
      `localLevels sets every critical value, for up to ${MOST_LOCAL_LEVELS} stages. It goes with looks, weights and futilityP, and not with spent, efficacy or futility.`,
    );
  }
  return Array.from({ length: stages }, (_, k) =>
    spec.binding ? Math.abs(Math.log(spec.futilityP?.[k] ?? 1)) : 0,
  );
}

/** `unstated` is the number of stages of a test whose fields do not say. */
export function planFisher(spec: FisherSpec, givenAlpha?: number, unstated = 2): FisherTest {
  const stated = statedStages(spec);
  if (stated === undefined && (spec.efficacy || spec.futility)) {
    throw invalid(
      '/looks',
      'looks is missing, but a spending family needs the times at which it spends. Give a count of stages, or their fractions.',
    );
  }
  const weights = readWeights(spec, stated);
  const sizes = weights && runningSum(weights.map((weight) => weight * weight));
  const times = lookFractions(spec.looks ?? sizes ?? stated ?? unstated);
  const alpha = givenAlpha ?? (spec.spent ? last(spec.spent) : DEFAULT_ALPHA);
  const acceptance = acceptanceRules(spec, alpha, times);
  const spends = spec.localLevels
    ? equalLevelSpends({ acceptAt: obeyedTerms(spec, times.length), weights }, alpha)
    : rejectionSpends(spec, alpha, times);
  const { binding } = spec;
  return new FisherTest(
    solveFisher({ spends, acceptance, binding, weights }),
    alpha,
    binding,
    increments(times),
  );
}

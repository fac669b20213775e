// Inference when a trial has stopped, on the endpoint's scale (Jennison 2022, 2.3).

import type { Inference } from '../../../schemas/analysis/analysis.ts';
import type { AnalysisOptions } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import { last } from '../../numerics/arrays.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { hasWedge } from '../../sequential/regions.ts';
import { rejects } from '../decision.ts';
import { type AnalysisHistory, obeyingFutility } from '../history.ts';
import { biasAt } from './bias.ts';
import {
  rejectionsFirstOrdering,
  type StagewiseInference,
  stagewiseInference,
  stagewiseOrdering,
  wedgeOrdering,
} from './stagewise.ts';

/** On a bound, p equals α but for rounding of about this relative size. */
const ROUNDING = 1e-8;

/** The looks so far and the planned ones after them: the trial as it would have run. */
export function wholeTrial({ counted, later }: AnalysisHistory): Boundary {
  if (!later) return counted;
  return {
    sides: counted.sides,
    futilitySides: counted.futilitySides,
    information: [...counted.information, ...later.information],
    efficacy: [...counted.efficacy, ...later.efficacy],
    futility: [...counted.futility, ...later.futility],
  };
}

type OrderingOf = typeof stagewiseOrdering;

function usualOrdering({ looks }: AnalysisHistory, whole: Boundary): OrderingOf {
  const inWedge =
    hasWedge(whole) &&
    last(looks).decision === 'stop-futility' &&
    whole.futility.slice(0, -1).some((a) => a > 0);
  return inWedge ? wedgeOrdering : stagewiseOrdering;
}

/** By the stagewise ordering, or the nearest one under which p ≤ α exactly when the design rejects. */
function orderedInference(
  history: AnalysisHistory,
  whole: Boundary,
  warnings: Warning[],
): StagewiseInference & { changedTo?: OrderingOf } {
  const { alpha, sides } = history.design.spec;
  const k = history.looks.length - 1;
  const { z, decision, final } = history.looks[k];
  const by = (ordering: OrderingOf): StagewiseInference =>
    stagewiseInference(whole, k, z, alpha / sides, ordering);
  const usual = by(usualOrdering(history, whole));
  if (rejects(decision, sides))
    return usual.p < alpha * (1 + ROUNDING) ? { ...usual, p: Math.min(usual.p, alpha) } : usual;
  if (usual.p > alpha || final || decision === 'continue' || !history.later) return usual;
  if (sides === 2 && z < 0 && !hasWedge(whole)) {
    // Most trials of a harmful treatment end here, so limits that wait for a later rejection would seldom cover.
    const message =
      'The trial stopped for futility short of the bound for harm, so the null is not rejected. The p-value ranks every rejection that could still have come above this outcome. The interval and the estimates keep the stagewise ordering, and the interval may leave out the null.';
    warnings.push({ code: 'ordering-changed', message });
    return { ...usual, p: by(rejectionsFirstOrdering).p };
  }
  warnings.push({
    code: 'ordering-changed',
    message:
      'The trial stopped for futility so near the efficacy bound that the stagewise p-value would be below alpha. The inference ranks every rejection that could still have come above this outcome.',
  });
  return { ...by(rejectionsFirstOrdering), changedTo: rejectionsFirstOrdering };
}

/** The limits for the drift when every earlier futility bound is counted, crossed or not. */
function limitsWithFutility(history: AnalysisHistory, ordering?: OrderingOf): number[] | undefined {
  const obeying = obeyingFutility(history);
  if (!obeying) return undefined;
  const { alpha, sides } = history.design.spec;
  const k = history.looks.length - 1;
  const whole = wholeTrial(obeying);
  // The ordering that puts every later rejection first counts no futility bound from this look on.
  const futility = whole.futility.map((z, j) => (ordering && j >= k ? -Infinity : z));
  const { lower, upper } = stagewiseInference(
    { ...whole, futility },
    k,
    history.looks[k].z,
    alpha / sides,
    ordering ?? usualOrdering(obeying, whole),
  );
  return [lower, upper];
}

function interval(limits: readonly number[]): { lower: number; upper: number } {
  return { lower: Math.min(...limits), upper: Math.max(...limits) };
}

/** For a trial that ends at the history's last look. Adds to `warnings`. */
export function inferenceOf(
  history: AnalysisHistory,
  { secondary, obeyFutility }: Pick<AnalysisOptions, 'secondary' | 'obeyFutility'>,
  warnings: Warning[],
): Inference {
  const { alpha, sides } = history.design.spec;
  const { z, effectAt } = last(history.statistics);
  const root = Math.sqrt(last(history.counted.information));
  const whole = wholeTrial(history);
  const { p, lower, upper, medianUnbiased, changedTo } = orderedInference(history, whole, warnings);
  /** Under a drift, the statistic against the true effect is z less its mean. */
  const effectOf = (drift: number): number => effectAt(z - drift * root);
  const counting = limitsWithFutility(history, changedTo)?.map(effectOf);
  const withFutility = counting && interval(counting);
  const biasInErrors = biasAt(whole, z / root) * root;
  const { direction } = history.monitoring.scales.endpoint.scale;
  return {
    p,
    level: 1 - (2 * alpha) / sides,
    ...(obeyFutility && withFutility ? withFutility : interval([lower, upper].map(effectOf))),
    withFutility,
    medianUnbiased: effectOf(medianUnbiased),
    mle: effectAt(0),
    biasAdjusted: effectAt(biasInErrors),
    // Whitehead (1986): b₂ = ρ (σ₂ / σ₁) b₁.
    secondary: secondary?.map(({ name, estimate, standardError, correlation }) => ({
      name,
      mle: estimate,
      biasAdjusted: estimate - correlation * standardError * direction * biasInErrors,
    })),
  };
}

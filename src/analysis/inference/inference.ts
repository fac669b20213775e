// Inference when a trial has stopped, on the endpoint's scale (Jennison 2022, 2.3).
import type { Inference } from '../../../schemas/analysis/analysis.ts';
import type { SecondaryEndpoint } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import { last } from '../../numerics/arrays.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { rejects } from '../decision.ts';
import type { AnalysisHistory } from '../history.ts';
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
function wholeTrial({ counted, later }: AnalysisHistory): Boundary {
  if (!later) return counted;
  return {
    sides: counted.sides,
    information: [...counted.information, ...later.information],
    efficacy: [...counted.efficacy, ...later.efficacy],
    futility: [...counted.futility, ...later.futility],
  };
}

/** By the stagewise ordering, or the nearest one under which p ≤ α exactly when the design rejects. */
function orderedInference(
  history: AnalysisHistory,
  whole: Boundary,
  warnings: Warning[],
): StagewiseInference {
  const { alpha, sides } = history.design.spec;
  const k = history.looks.length - 1;
  const { z, decision, final } = history.looks[k];
  const by = (ordering: typeof stagewiseOrdering): StagewiseInference =>
    stagewiseInference(whole, k, z, alpha / sides, ordering);
  const inWedge =
    sides === 2 && decision === 'stop-futility' && whole.futility.slice(0, -1).some((a) => a > 0);
  const usual = by(inWedge ? wedgeOrdering : stagewiseOrdering);
  if (rejects(decision, sides))
    return usual.p < alpha * (1 + ROUNDING) ? { ...usual, p: Math.min(usual.p, alpha) } : usual;
  if (usual.p > alpha || final || decision === 'continue' || !history.later) return usual;
  warnings.push({
    code: 'ordering-changed',
    message:
      'The trial stopped for futility so near the efficacy bound that the stagewise p-value would be below alpha. The inference ranks every rejection that could still have come above this outcome.',
  });
  return by(rejectionsFirstOrdering);
}

/** For a trial that ends at the history's last look. Adds to `warnings`. */
export function inferenceOf(
  history: AnalysisHistory,
  secondary: readonly SecondaryEndpoint[] | undefined,
  warnings: Warning[],
): Inference {
  const { alpha, sides } = history.design.spec;
  const { z, effectAt } = last(history.statistics);
  const root = Math.sqrt(last(history.counted.information));
  const whole = wholeTrial(history);
  const { p, lower, upper, medianUnbiased } = orderedInference(history, whole, warnings);
  /** Under a drift, the statistic against the true effect is z less its mean. */
  const effectOf = (drift: number): number => effectAt(z - drift * root);
  const limits = [effectOf(lower), effectOf(upper)];
  const biasInErrors = biasAt(whole, z / root) * root;
  const { direction } = history.monitoring.scales.endpoint.scale;
  return {
    p,
    level: 1 - (2 * alpha) / sides,
    lower: Math.min(...limits),
    upper: Math.max(...limits),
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

// A prior for the effect as points and weights.
import type { Warning } from '../../../schemas/common.ts';
import type { Prior } from '../../../schemas/design/assurance.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { density, lowerTail } from '../../numerics/normal.ts';
import { gaussLegendre } from '../../numerics/quadrature.ts';
import { invalid, quoted } from '../../refusal.ts';
import { checkLength } from '../bounds/check-families.ts';
import { checkEffect, LARGEST_RATIO } from '../planning/characteristics.ts';

export interface PriorPoints {
  effects: number[];
  /** They sum to 1. */
  weights: number[];
  warnings: Warning[];
}

/** Panels end at these standard deviations of the prior, and at these standard errors from each null. */
const PRIOR_EDGES = [-8, -5, -3, -1.5, 0, 1.5, 3, 5, 8];
const POWER_EDGES = [0, 1.5, 3, 4.5, 6, 8, 12, 18, 28, 45, 80, 150, 400].flatMap((edge) => [edge, -edge]);
const ORDER = 8;

/** A prior that puts more than this on impossible effects is remarked on. */
const NOTABLE_CUT = 0.001;

function discretePoints(endpoint: Endpoint, effects: number[], weights: number[]): PriorPoints {
  checkLength('/prior/weights', weights, effects.length, 'effect');
  for (const [i, effect] of effects.entries()) checkEffect(endpoint, effect, `/prior/effects/${i}`);
  const total = sum(weights);
  if (!(total > 0)) throw invalid('/prior/weights', 'Every weight is 0. Give at least one above 0.');
  return { effects, weights: weights.map((weight) => weight / total), warnings: [] };
}

/** Power changes within a few standard errors of a null, however wide the prior is, so the panels follow both. */
function normalPoints(
  endpoint: Endpoint,
  { mean, sd }: { mean: number; sd: number },
  nulls: readonly number[],
  standardError: number,
): PriorPoints {
  checkEffect(endpoint, mean, '/prior/mean');
  const { scale, effectRange } = endpoint;
  const linked = (effect: number): number => (scale.ratio ? Math.log(effect) : effect);
  const deviate = (effect: number): number => (linked(effect) - linked(mean)) / sd;
  const [lowest, highest] = [deviate(effectRange.lower), deviate(effectRange.upper)];
  const nearNulls = nulls.flatMap((at) =>
    POWER_EDGES.map((edge) => deviate(at) + (edge * standardError) / sd),
  );
  const [from, to] = [Math.max(lowest, PRIOR_EDGES[0]), Math.min(highest, -PRIOR_EDGES[0])];
  const inside = [...PRIOR_EDGES, ...nearNulls].filter((edge) => edge > from && edge < to);
  const edges = [...new Set([from, ...inside, to])].sort((a, b) => a - b);

  const rule = gaussLegendre(ORDER);
  const points = edges.slice(1).flatMap((upper, panel) => {
    const half = (upper - edges[panel]) / 2;
    return Array.from(rule.nodes, (node, i) => {
      const x = upper - half * (1 - node);
      return { at: linked(mean) + sd * x, weight: half * rule.weights[i] * density(x) };
    });
  });
  // Power is 0 or 1 long before the largest ratio that can be asked for.
  const held = (ratio: number): number => Math.min(LARGEST_RATIO, Math.max(1 / LARGEST_RATIO, ratio));
  const possible = points
    .map(({ at, weight }) => ({ effect: scale.ratio ? held(Math.exp(at)) : at, weight }))
    .filter(({ effect }) => effect > effectRange.lower && effect < effectRange.upper);
  const total = sum(possible.map(({ weight }) => weight));
  const cut = lowerTail(lowest) + lowerTail(-highest);
  const message = `The prior puts ${quoted(cut)} of its probability where a rate would be outside 0 to 1. That part was left out, and the rest scaled to 1.`;
  return {
    effects: possible.map(({ effect }) => effect),
    weights: possible.map(({ weight }) => weight / total),
    warnings: cut > NOTABLE_CUT ? [{ code: 'prior-truncated', message }] : [],
  };
}

/** `nulls` are the effects that the design tests, and `standardError` is that of its last look. */
export function priorPoints(
  prior: Prior,
  endpoint: Endpoint,
  nulls: readonly number[],
  standardError: number,
): PriorPoints {
  return 'effects' in prior
    ? discretePoints(endpoint, prior.effects, prior.weights)
    : normalPoints(endpoint, prior, nulls, standardError);
}

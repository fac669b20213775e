// Burnett and Jennison's Bayes rule (Jennison 2022, 5.1): enrich when that has the higher expected gain over the posterior.
// For each of a row of estimates in the subgroup, the estimates in the complement at which the choice changes are found.
import type {
  EnrichmentRule,
  EnrichmentRuleRequest,
  Prospects,
} from '../../../schemas/adaptive/enrichment-rule.ts';
import { sum } from '../../numerics/arrays.ts';
import { findRoot } from '../../numerics/roots.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import { type Belief, type Pair, updated } from './belief.ts';
import { overPanels } from './last-stage.ts';
import { EnrichmentTrial } from './trial.ts';

/** Standard deviations of an estimate that are covered either side of its mean. */
const REACH = 4.5;
const ROWS = 81;
const SCAN = 40;

/** In standard errors of stage 1. Over a wider range the rows would lie too far apart. */
const WIDEST = 48;

/** Where both choices are all but sure to succeed, they differ by less than this share of the gain. */
const TIE = 1e-6;

type Comparison = EnrichmentRule['overPrior'];

/** The choice changes at each of `breaks`, whose first and last are the ends of the range. */
interface Row {
  subgroup: number;
  breaks: number[];
  enrichesFirst: boolean;
}

/** Of enrichment, as a share of the gains. A tie keeps the full population. */
function advantageOf([enriched, full]: Pair): number {
  return (enriched - full) / (Math.abs(enriched) + Math.abs(full) + Number.MIN_VALUE) - TIE;
}

function rangeOf(beliefs: readonly Belief[], noise: Pair, i: 0 | 1): Pair {
  const ends = beliefs.flatMap(({ mean, variance }) =>
    [-REACH, REACH].map((z) => mean[i] + z * Math.sqrt(variance[i] + noise[i])),
  );
  const range: Pair = [Math.min(...ends), Math.max(...ends)];
  const width = (range[1] - range[0]) / Math.sqrt(noise[i]);
  if (width <= WIDEST) return range;
  throw noAnswer(
    '/prior',
    `The prior and scenarios spread the estimates over ${quoted(width)} standard errors of stage 1, and the limit is ${WIDEST}. Check that they are in the units of sd.`,
  );
}

function rowAt(subgroup: number, [lowest, highest]: Pair, advantage: (estimates: Pair) => number): Row {
  const step = (highest - lowest) / SCAN;
  const enriches = Array.from({ length: SCAN + 1 }, (_, j) => advantage([subgroup, lowest + j * step]) > 0);
  const changes = enriches.flatMap((now, j) => {
    if (j === 0 || now === enriches[j - 1]) return [];
    const from = lowest + (j - 1) * step;
    const search = {
      sought: 'the edge of the region',
      start: 0.5,
      lower: 0,
      upper: 1,
      tolerance: 1e-5,
      residual: Infinity,
    };
    return from + step * findRoot((x) => (now ? 1 : -1) * advantage([subgroup, from + step * x]), search);
  });
  return { subgroup, breaks: [lowest, ...changes, highest], enrichesFirst: enriches[0] };
}

function compared(trial: EnrichmentTrial, rows: readonly Row[], belief: Belief): Comparison {
  const adaptive = { gain: 0, rejectFull: 0, rejectSubgroupOnly: 0 };
  const spacing = rows[1].subgroup - rows[0].subgroup;
  let enrich = 0;
  for (const { subgroup, breaks, enrichesFirst } of rows) {
    for (let j = 1; j < breaks.length; j++) {
      const enriches = enrichesFirst === (j % 2 === 1);
      overPanels(breaks.slice(j - 1, j + 1), 3 * Math.sqrt(trial.noise[1]), (complement, width) => {
        const posterior = updated(belief, trial.noise, [subgroup, complement]);
        const weight = spacing * width * Math.exp(posterior.logDensity);
        if (weight < 1e-10) return;
        const { gain, rejectFull, rejectSubgroupOnly } = trial.afterStageOne(
          posterior.belief,
          [subgroup, complement],
          enriches,
        );
        adaptive.gain += weight * gain;
        adaptive.rejectFull += weight * rejectFull;
        adaptive.rejectSubgroupOnly += weight * rejectSubgroupOnly;
        if (enriches) enrich += weight;
      });
    }
  }
  return { enrich, adaptive, ...trial.withoutAdaptation(belief) };
}

function averaged(parts: readonly Comparison[], weights: readonly number[]): Comparison {
  const mean = (value: (part: Comparison) => number): number =>
    sum(parts.map((part, j) => weights[j] * value(part)));
  const of = (name: Exclude<keyof Comparison, 'enrich'>): Prospects => ({
    gain: mean((part) => part[name].gain),
    rejectFull: mean((part) => part[name].rejectFull),
    rejectSubgroupOnly: mean((part) => part[name].rejectSubgroupOnly),
  });
  return {
    enrich: mean((part) => part.enrich),
    adaptive: of('adaptive'),
    fullPopulation: of('fullPopulation'),
    subgroupOnly: of('subgroupOnly'),
  };
}

export function enrichmentRule(request: EnrichmentRuleRequest): EnrichmentRule {
  const { scenarios, interim } = request;
  const trial = new EnrichmentTrial(request);
  const truths = (scenarios ?? []).map(
    ({ subgroup, complement }): Belief => ({ mean: [subgroup, complement], variance: [0, 0], covariance: 0 }),
  );
  const beliefs = [...trial.prior.map(({ belief }) => belief), ...truths];
  const [lowest, highest] = rangeOf(beliefs, trial.noise, 0);
  const complementRange = rangeOf(beliefs, trial.noise, 1);
  const advantage = (estimates: Pair): number => advantageOf(trial.gains(estimates));
  const rows = Array.from({ length: ROWS }, (_, j) =>
    rowAt(lowest + ((highest - lowest) * j) / (ROWS - 1), complementRange, advantage),
  );
  const gains = interim && trial.gains([interim.subgroup, interim.complement]);
  return {
    overPrior: averaged(
      trial.prior.map(({ belief }) => compared(trial, rows, belief)),
      trial.prior.map(({ weight }) => weight),
    ),
    scenarios: scenarios?.map((truth, j) => ({ ...truth, ...compared(trial, rows, truths[j]) })),
    regions: rows.map(({ subgroup, breaks, enrichesFirst }) => ({
      subgroup,
      enrich: breaks
        .slice(1)
        .flatMap((to, j) =>
          enrichesFirst === (j % 2 === 0)
            ? { from: j === 0 ? null : breaks[j], to: j === breaks.length - 2 ? null : to }
            : [],
        ),
    })),
    complementRange: [...complementRange],
    interim: gains && {
      ...interim,
      decision: advantageOf(gains) > 0 ? 'enrich' : 'full-population',
      gainIfEnriched: gains[0],
      gainIfFull: gains[1],
    },
    warnings: [],
  };
}

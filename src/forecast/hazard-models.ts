// The hazard of the event, or of dropping out, from pooled rows. Each model is fitted to the events and the time at
// risk in each bin, and the forecast averages over the models by their probability.

import type { Warning } from '../../schemas/common.ts';
import type { FittedModel } from '../../schemas/forecast/forecast.ts';
import { last, runningSum, sum } from '../numerics/arrays.ts';
import { conflicts, conflictWarning, ratePrior } from './belief.ts';
import { DRAWS, deviates, laplace, logNormalDensity, type Posterior } from './posterior.ts';
import { BINS, MIDDLES } from './time-grid.ts';

/** By bin of the time grid. */
export interface Exposure {
  counts: Float64Array;
  daysAtRisk: Float64Array;
}

export interface HazardFit {
  /** The hazard in each bin, for each draw. */
  draws: Float64Array[];
  summary: FittedModel;
  warnings: Warning[];
}

interface Model {
  name: 'design' | 'exponential' | 'weibull' | 'piecewise' | 'frailty';
  priorWeight: number;
  /** The prior standard deviations of its parameters after the first, which is the logarithm of the level. */
  spreads: number[];
  hazardAt(parameters: readonly number[], bin: number): number;
}

/** A Weibull shape between 0.45 and 2.2, and steps within a factor of 2.7, each 19 times in 20. */
const SHAPE_SD = 0.4;
const STEP_SD = 0.5;

/** Subjects differ in risk, by a gamma frailty whose variance lies between 0.06 and 1.4, 19 times in 20. */
const FRAILTY = { variance: 0.3, sd: 0.8 };

/** Three pieces need about five events each. */
const FEWEST_FOR_PIECES = 15;

export const NO_HAZARD = new Float64Array(BINS);

export function isConstant(hazards: Float64Array): boolean {
  return hazards.every((hazard) => Math.abs(hazard / hazards[0] - 1) < 1e-6);
}

/** The first bin by which this share of the total has accumulated. */
function binAtShare(values: Float64Array, share: number): number {
  const totals = runningSum([...values]);
  return totals.findIndex((total) => total >= share * last(totals));
}

function modelsFor({ counts, daysAtRisk }: Exposure, designShape?: Float64Array): Model[] {
  const middle = MIDDLES[binAtShare(daysAtRisk, 0.5)];
  const logTimes = MIDDLES.map((time) => Math.log(time / middle));
  const cuts = [1 / 3, 2 / 3].map((share) => binAtShare(counts, share));
  const models: Model[] = [
    { name: 'exponential', priorWeight: 1, spreads: [], hazardAt: ([level]) => Math.exp(level) },
    {
      name: 'weibull',
      priorWeight: 0.15,
      spreads: [SHAPE_SD],
      hazardAt: ([level, logShape], bin) => Math.exp(level + Math.expm1(logShape) * logTimes[bin]),
    },
    {
      name: 'frailty',
      priorWeight: 0.35,
      spreads: [FRAILTY.sd],
      // λ / (1 + θλt): the frailest have their events first, so the pooled hazard falls.
      hazardAt([level, logVariance], bin): number {
        const [hazard, variance] = [Math.exp(level), FRAILTY.variance * Math.exp(logVariance)];
        return hazard / (1 + variance * hazard * MIDDLES[bin]);
      },
    },
  ];
  if (sum(counts) >= FEWEST_FOR_PIECES && cuts[0] < cuts[1]) {
    const hazardAt: Model['hazardAt'] = ([level, early, late], bin) =>
      Math.exp(level + (bin <= cuts[0] ? early : bin > cuts[1] ? late : 0));
    models.push({ name: 'piecewise', priorWeight: 0.15, spreads: [STEP_SD, STEP_SD], hazardAt });
  }
  if (designShape && !isConstant(designShape)) {
    models.push({
      name: 'design',
      priorWeight: 2,
      spreads: [],
      hazardAt: ([level], bin) => Math.exp(level) * designShape[bin],
    });
  }
  return models;
}

function fitModel(
  model: Model,
  { counts, daysAtRisk }: Exposure,
  rough: number,
  prior: (level: number) => number,
): Posterior | undefined {
  const used = daysAtRisk.findLastIndex((days) => days > 0) + 1;
  const logPosterior = (parameters: readonly number[]): number => {
    let total =
      prior(parameters[0]) + sum(model.spreads.map((sd, i) => logNormalDensity(parameters[i + 1], 0, sd)));
    for (let bin = 0; bin < used; bin++) {
      const hazard = model.hazardAt(parameters, bin);
      total += (counts[bin] > 0 ? counts[bin] * Math.log(hazard) : 0) - hazard * daysAtRisk[bin];
    }
    return total;
  };
  return laplace(logPosterior, [rough, ...model.spreads.map(() => 0)]);
}

function describeFit(
  { name }: Model,
  { mode }: Posterior,
  weight: number,
  count: number,
  what: string,
  believed: boolean,
): string {
  const monthly = (logHazard: number): number => Number((Math.exp(logHazard) * (365.25 / 12)).toPrecision(3));
  const forms = {
    exponential: () => `A constant hazard of ${monthly(mode[0])} a month`,
    weibull: () => `A Weibull hazard with a shape of ${Math.exp(mode[1]).toFixed(2)}`,
    piecewise: () =>
      `A hazard in three pieces (${monthly(mode[0] + mode[1])}, ${monthly(mode[0])} and ${monthly(mode[0] + mode[2])} a month)`,
    frailty: () =>
      `A hazard that starts at ${monthly(mode[0])} a month and falls as the subjects at highest risk leave`,
    design: () => 'A hazard with the design’s shape',
  };
  return `${forms[name]()} is the most probable (${Math.round(100 * weight)}%), given ${count} ${what}${believed ? ' and the design as the starting belief' : ''}.`;
}

/** `what` is plural: "events". Undefined when neither the data nor the design show any. */
export function fitHazard(
  exposure: Exposure,
  planned: Float64Array | undefined,
  streams: readonly number[],
  what: string,
): HazardFit | undefined {
  const [count, days] = [sum(exposure.counts), sum(exposure.daysAtRisk)];
  const expected = planned ? sum(planned.map((hazard, bin) => hazard * exposure.daysAtRisk[bin])) : 0;
  const believed = expected > 0 && !conflicts(count, expected);
  if (!believed && count === 0) return undefined;
  const rough = Math.log((believed ? (count + expected) / 2 : count) / days);
  const prior = ratePrior(believed ? Math.log(expected / days) : undefined, rough);
  const fits = modelsFor(
    exposure,
    believed ? planned?.map((hazard) => (hazard * days) / expected) : undefined,
  ).flatMap((model) => {
    const posterior = fitModel(model, exposure, rough, prior);
    return posterior
      ? [{ model, posterior, logWeight: posterior.logEvidence + Math.log(model.priorWeight) }]
      : [];
  });
  fits.sort((a, b) => b.logWeight - a.logWeight);
  const relative = fits.map(({ logWeight }) => Math.exp(logWeight - fits[0].logWeight));
  const weights = Float64Array.from(relative, (weight) => weight / sum(relative));
  const draws = Array.from({ length: DRAWS }, (_, j) => {
    const { model, posterior } = fits[binAtShare(weights, (j + 0.5) / DRAWS)];
    const parameters = posterior.at(streams.map((stream) => deviates(stream)[j]));
    const hazards = new Float64Array(BINS);
    for (let bin = 0; bin < BINS; bin++) hazards[bin] = model.hazardAt(parameters, bin);
    return hazards;
  });
  const [{ model, posterior }] = fits;
  return {
    draws,
    summary: {
      model: model.name,
      why: describeFit(model, posterior, weights[0], count, what, believed),
      weights: fits.map((fit, i) => ({ model: fit.model.name, weight: weights[i] })),
    },
    warnings: expected > 0 && !believed ? [conflictWarning(what, count, expected)] : [],
  };
}

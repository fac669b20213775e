// Designs for a delayed response without the HTTP, and a second opinion on them from the slow integrator.
import { DelayedAnalysisRequest } from '../../schemas/delayed/analysis.ts';
import { DelayedBoundariesRequest } from '../../schemas/delayed/monitoring.ts';
import { DelayedRequest } from '../../schemas/delayed/request.ts';
import { analyseDelayed } from '../../src/delayed/analysis/analyse.ts';
import { monitorDelayed } from '../../src/delayed/monitoring/monitor.ts';
import { planDelayed } from '../../src/delayed/planning/design.ts';
import { normaliseDelayed } from '../../src/delayed/spec.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { slowCrossing, total } from './slow-integrator.ts';

const readDesign = validatorFor(DelayedRequest);
const readLooks = validatorFor(DelayedBoundariesRequest);
const readOutcomes = validatorFor(DelayedAnalysisRequest);

export const delayed = (request: object) => planDelayed(normaliseDelayed(readDesign(request)));
export const boundsOf = (design, request: object) => monitorDelayed(design, readLooks(request)).answer;
export const analysisOf = (design, request: object) => analyseDelayed(design, readOutcomes(request));

/** The same pipeline at every interim look. */
export const withPipeline = (observed: number[], pipeline: number) =>
  observed.map((at, k) => ({ observed: at, pipeline: k < observed.length - 1 ? pipeline : 0 }));

/** The cholesterol trial of Jennison (2022), 2.1 and 2.2. */
export const CHOLESTEROL = {
  looks: withPipeline([28, 54, 96], 16),
  maxSampleSize: 96,
  endpoint: { type: 'normal', difference: 1, sd: Math.SQRT2 },
};

export const rhoFamily = (rho: number) => ({
  efficacy: { family: 'kim-demets', rho },
  futility: { family: 'kim-demets', rho },
});

/** Each look's chances of stopping at either bound and of then passing the decision bound, under a drift. */
export function slowEndings(looks, drift: number, obeyFutility = true) {
  const fractions = looks.map((look) => look.fraction);
  const efficacy = looks.map((look) => look.efficacy?.z ?? null);
  const futility = looks.map((look) => (obeyFutility ? (look.futility?.z ?? null) : null));
  const stops = slowCrossing({ information: fractions, efficacy, futility }, drift);
  return looks.map((look, k) => {
    const passing = (from: number, to: number) => {
      const twoSteps = look.withPipeline.fraction > look.fraction;
      const bounds = twoSteps
        ? {
            information: [...fractions.slice(0, k + 1), look.withPipeline.fraction],
            efficacy: [...efficacy.slice(0, k), to, look.decisionZ],
            futility: [...futility.slice(0, k), from],
          }
        : {
            information: fractions.slice(0, k + 1),
            efficacy: [...efficacy.slice(0, k), Math.max(from, look.decisionZ)],
            futility,
          };
      return twoSteps || to > look.decisionZ ? slowCrossing(bounds, drift).benefit.at(-1) : 0;
    };
    return {
      efficacy: stops.benefit[k],
      futility: stops.futility[k],
      passAfterEfficacy: efficacy[k] === null ? 0 : passing(efficacy[k], Infinity),
      passAfterFutility: futility[k] === null ? 0 : passing(-Infinity, futility[k]),
    };
  });
}

/** The chance of rejecting at each look. */
export const slowRejections = (looks, drift: number, { obeyFutility = true, afterFutility = false } = {}) =>
  slowEndings(looks, drift, obeyFutility).map(
    (end) => end.passAfterEfficacy + (afterFutility ? end.passAfterFutility : 0),
  );

/** The expected share of the maximum that is recruited. */
export function slowRecruited(looks, drift: number) {
  const { benefit, futility } = slowCrossing(
    {
      information: looks.map((look) => look.fraction),
      efficacy: looks.map((look) => look.efficacy?.z ?? null),
      futility: looks.map((look) => look.futility?.z ?? null),
    },
    drift,
  );
  return 1 - total(looks.map((look, k) => (benefit[k] + futility[k]) * (1 - look.withPipeline.fraction)));
}

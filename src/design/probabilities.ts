// Crossing probabilities for bounds that the caller supplies.
import type { Probabilities, ProbabilitiesRequest } from '../../schemas/design/probabilities.ts';
import { last, sum } from '../numerics/arrays.ts';
import { invalid } from '../refusal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { type Crossing, crossing, expectedAtStop, rejections } from '../sequential/crossing.ts';
import { checkSpacing } from './looks.ts';

/** Past this drift every trial stops at its first bound, to the last digit; more would only lose precision. */
const DECISIVE_DRIFT = 1e5;

export function limitDrift(drift: number): number {
  return Math.max(-DECISIVE_DRIFT, Math.min(DECISIVE_DRIFT, drift));
}

export function stoppingChances(outcome: Crossing): {
  efficacy: number[];
  futility: number[];
  reject: number;
} {
  const chance = (value: number): number => Math.min(1, value);
  const efficacy = rejections(outcome).map(chance);
  return { efficacy, futility: outcome.futility.map(chance), reject: chance(sum(efficacy)) };
}

function checkLists(request: ProbabilitiesRequest): void {
  const count = request.information.length;
  for (const field of ['efficacy', 'futility', 'sampleSize'] as const) {
    const length = request[field]?.length ?? count;
    if (length !== count) {
      throw invalid(
        `/${field}`,
        `${field} has ${length} entries, but information has ${count}. Give one for each look.`,
      );
    }
  }
  request.sampleSize?.forEach((size, k, sizes) => {
    if (k > 0 && size < sizes[k - 1]) {
      throw invalid(
        `/sampleSize/${k}`,
        `sampleSize falls from ${sizes[k - 1]} to ${size}. Give cumulative sizes.`,
      );
    }
  });
}

function boundaryOf(request: ProbabilitiesRequest): Boundary {
  const { sides } = request;
  const information = request.information.map((value) => value / last(request.information));
  checkSpacing(information, (k) => `/information/${k}`);
  const efficacy = request.efficacy.map((z) => z ?? Infinity);
  const futility = information.map((_, k) => request.futility?.[k] ?? -Infinity);
  for (const [field, bounds] of Object.entries({ efficacy, futility })) {
    const negative = bounds.findIndex((z) => sides === 2 && z < 0 && z > -Infinity);
    if (negative < 0) continue;
    throw invalid(
      `/${field}/${negative}`,
      `${field} is ${bounds[negative]} at look ${negative + 1}, but with sides: 2 bounds apply to |z| and are not negative. Use null for no bound, or sides: 1 for a lower bound of your own.`,
    );
  }
  const crossed = futility.findIndex((z, k) => z > efficacy[k]);
  if (crossed >= 0) {
    throw invalid(
      `/futility/${crossed}`,
      `futility is ${futility[crossed]} at look ${crossed + 1}, above the efficacy bound of ${efficacy[crossed]}. It can be at most that.`,
    );
  }
  return { sides, information, efficacy, futility };
}

export function crossingProbabilities(request: ProbabilitiesRequest): Probabilities {
  checkLists(request);
  const boundary = boundaryOf(request);
  const { information, sampleSize } = request;
  const scenarios = request.theta.map((theta) => {
    const outcome = crossing(boundary, limitDrift(theta * Math.sqrt(last(information))));
    return {
      theta,
      ...stoppingChances(outcome),
      expectedInformation: expectedAtStop(outcome, information),
      expectedSampleSize: sampleSize && expectedAtStop(outcome, sampleSize),
    };
  });
  return { scenarios };
}

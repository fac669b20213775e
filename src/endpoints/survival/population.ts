// Who is in a survival trial: each stratum's hazards of the event and of dropping out, by arm.
import type { Arms } from '../../../schemas/design/boundaries.ts';
import type { SurvivalEndpoint } from '../../../schemas/design/endpoints.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import {
  EXHAUSTED,
  type HazardCurve,
  piecewiseCurve,
  weibullCurve,
  withCure,
  withRatios,
} from './hazard-curve.ts';
import type { StatedHazards } from './normalise.ts';
import { checkPieces, type Piece } from './piecewise.ts';

export interface Stratum {
  share: number;
  control: HazardCurve;
  treatment: HazardCurve;
  /** Treatment over control, by time since entry. */
  ratios: readonly Piece[];
  dropout: Arms;
}

export interface Population {
  strata: readonly Stratum[];
  /** Each arm's share of every stratum. */
  shares: Arms;
  /** The longest that one subject is followed; Infinity without a limit. */
  maxFollowUp: number;
}

export const ARMS = ['control', 'treatment'] as const;

function landmarkHazards(landmarks: NonNullable<StatedHazards['controlSurvival']>, at: string): Piece[] {
  return landmarks.map(({ time, survival }, j) => {
    const before = landmarks[j - 1] ?? { time: 0, survival: 1 };
    if (time <= before.time) {
      throw invalid(
        `${at}/${j}/time`,
        `time is ${time}, after ${before.time}. List the landmarks in order of time.`,
      );
    }
    if (survival > before.survival) {
      throw invalid(
        `${at}/${j}/survival`,
        `survival rises from ${before.survival} to ${survival}, which it cannot. Give the share still without the event.`,
      );
    }
    return { from: before.time, rate: Math.log(before.survival / survival) / (time - before.time) };
  });
}

function statedCurve(stated: StatedHazards, at: string): HazardCurve | undefined {
  const { controlMedian, controlHazards, controlWeibull, controlSurvival } = stated;
  if (controlWeibull) return weibullCurve(controlWeibull.shape, controlWeibull.median);
  if (controlMedian !== undefined) return piecewiseCurve([{ from: 0, rate: Math.LN2 / controlMedian }]);
  const pointer = `${at}/${controlSurvival ? 'controlSurvival' : 'controlHazards'}`;
  const pieces = controlSurvival ? landmarkHazards(controlSurvival, pointer) : controlHazards;
  if (!pieces) return undefined;
  checkPieces(pieces, pointer);
  if (pieces.every(({ rate }) => rate === 0)) {
    const advice = controlSurvival ? 'a survival below 1' : 'a positive rate';
    throw invalid(pointer, `Every hazard is 0, so no event would occur. Give ${advice}.`);
  }
  return piecewiseCurve(pieces);
}

function statedRatios({ hazardRatio, hazardRatios }: StatedHazards): Piece[] | undefined {
  if (hazardRatio !== undefined) return [{ from: 0, rate: hazardRatio }];
  return hazardRatios?.map(({ from, ratio }) => ({ from, rate: ratio }));
}

/** Each stratum's hazard ratios. An endpoint without strata is one stratum. */
export function ratiosOf(spec: SurvivalEndpoint): Piece[][] {
  return (spec.strata ?? [{}]).map((stratum, s) => {
    const ratios = statedRatios(stratum) ?? statedRatios(spec);
    if (ratios) return ratios;
    throw invalid(
      spec.strata ? `/endpoint/strata/${s}/hazardRatio` : '/endpoint/hazardRatio',
      `hazardRatio is missing. Give it or hazardRatios${spec.strata ? ', in every stratum or in the endpoint' : ''}.`,
    );
  });
}

/** `spec` is in its normal form. */
export function populationOf(spec: SurvivalEndpoint, shares: Arms): Population {
  const stated: (StatedHazards & { share: number })[] = spec.strata ?? [{ share: 1 }];
  const total = sum(stated.map(({ share }) => share));
  const common = statedCurve(spec, '/endpoint');
  const strata = ratiosOf(spec).map((ratios, s): Stratum => {
    const own = stated[s];
    const at = spec.strata ? `/endpoint/strata/${s}` : '/endpoint';
    const uncured = statedCurve(own, at) ?? common;
    if (!uncured) {
      throw invalid(
        `${at}/controlMedian`,
        'Subjects and dates need controlMedian or controlHazards, or else controlWeibull or controlSurvival. Give one, or size the trial in events alone: one hazardRatio and the log-rank test, with no accrual, followUp, dropout or lachin-foulkes.',
      );
    }
    const control = withCure(uncured, own.cureRate ?? spec.cureRate ?? 0);
    const lost = own.dropoutHazard ?? spec.dropoutHazard;
    const dropout = {
      control: lost,
      treatment: own.treatmentDropoutHazard ?? spec.treatmentDropoutHazard ?? lost,
    };
    return { share: own.share / total, control, treatment: withRatios(control, ratios), ratios, dropout };
  });
  return { strata, shares, maxFollowUp: spec.maxFollowUp ?? Infinity };
}

/** The same subjects with every hazard ratio put through `change`. */
export function withRatiosChanged(population: Population, change: (ratio: number) => number): Population {
  const strata = population.strata.map((stratum) => {
    const ratios = stratum.ratios.map(({ from, rate }) => ({ from, rate: change(rate) }));
    return { ...stratum, ratios, treatment: withRatios(stratum.control, ratios) };
  });
  return { ...population, strata };
}

/** Every hazard ratio that a subject can meet. */
export function ratiosMet({ strata, maxFollowUp }: Population): number[] {
  return strata.flatMap(({ ratios }) =>
    ratios.filter(({ from }) => from < maxFollowUp).map(({ rate }) => rate),
  );
}

/** The time since entry after which no event is seen. */
export function horizonOf({ strata, maxFollowUp }: Population): number {
  const horizons = strata.flatMap((stratum) =>
    ARMS.map((arm) => Math.min(stratum[arm].horizon, EXHAUSTED / stratum.dropout[arm])),
  );
  return Math.min(maxFollowUp, Math.max(...horizons));
}

/** The share of an arm, over all strata, that is without the event at a time since entry. */
export function survivalIn({ strata }: Population, arm: keyof Arms, time: number): number {
  return sum(strata.map((stratum) => stratum.share * Math.exp(-stratum[arm].cumulative(time))));
}

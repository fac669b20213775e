// A two-arm design for rates as it would be run: at its rounded sizes, with the bounds that monitoring gives there.
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import { sum } from '../../numerics/arrays.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import type { Crossing } from '../../sequential/crossing.ts';
import type { solveBounds } from '../../sequential/solve.ts';
import { observedBounds } from '../monitoring/observed-bounds.ts';
import { atWholeNumbers } from '../planning/rounding.ts';
import { type MonitoredDesign, scalesOf } from '../stored.ts';
import { type BinomialTrial, enumerateCrossing, enumerationWork } from './enumerate.ts';
import { armsOf, checkExactWork, EXACT_NEGLIGIBLE, exactParts } from './exact.ts';

export interface WholeTrial {
  boundary: Boundary;
  trialAt(effect: number): BinomialTrial;
}

/** `solve` stands in for the solver of one comparison. */
export function wholeTrial(
  design: MonitoredDesign & Pick<SequentialDesign, 'rounded' | 'inflationFactor'>,
  negligible = EXACT_NEGLIGIBLE,
  solve?: typeof solveBounds,
): WholeTrial {
  const scales = scalesOf(design);
  const { model, rounded } = exactParts(scales.endpoint, design.rounded);
  const { timing } = atWholeNumbers(rounded.looks, scales, {
    inflationFactor: design.inflationFactor,
    zAlpha: 0,
  });
  const sizes = armsOf(rounded);
  return {
    boundary: observedBounds(design, timing, solve).boundary,
    trialAt: (effect) => ({ model, sizes, rates: model.ratesAt(effect), negligible }),
  };
}

/** The exact chances under each effect, with the subjects and the shares of the information at the looks. */
export function exactCrossings(
  design: SequentialDesign,
  effects: readonly number[],
  limit: number,
): { outcomes: Crossing[]; sizes: number[]; fractions: readonly number[] } {
  const { boundary, trialAt } = wholeTrial(design);
  const trials = effects.map(trialAt);
  checkExactWork(sum(trials.map(enumerationWork)), limit, effects.length);
  return {
    outcomes: trials.map((trial) => enumerateCrossing(trial, boundary)),
    sizes: (design.rounded?.looks ?? []).map(({ sampleSize = 0 }) => sampleSize),
    fractions: boundary.information,
  };
}

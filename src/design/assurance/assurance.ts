// Assurance: power averaged over a prior for the effect (O'Hagan, Stevens and Campbell 2005).
import type { Assurance, Prior } from '../../../schemas/design/assurance.ts';
import type { Scenario } from '../../../schemas/design/characteristics.ts';
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sum } from '../../numerics/arrays.ts';
import { operatingCharacteristics } from '../planning/characteristics.ts';
import { scalesOf } from '../stored.ts';
import { priorPoints } from './prior.ts';

type Outcome = Omit<Scenario, 'drift' | 'reject'>;

/** What assurance needs of a design, whatever its kind. */
export interface PowerCurve {
  /** One for each null that success must reject. */
  tests: readonly Endpoint[];
  maxInformation: number;
  at(effects: number[]): readonly Outcome[];
}

export function ordinaryCurve(design: SequentialDesign): PowerCurve {
  return {
    tests: [scalesOf(design).endpoint],
    maxInformation: design.information.max,
    at: (effects) => operatingCharacteristics(design, { effects }).scenarios,
  };
}

export function assuranceOf({ tests, maxInformation, at }: PowerCurve, prior: Prior): Assurance {
  const nulls = tests.map(({ scale }) => scale.nullEffect);
  const { effects, weights, warnings } = priorPoints(prior, tests[0], nulls, maxInformation ** -0.5);
  const outcomes = at(effects);
  const mean = (value: (outcome: Outcome) => number | undefined): number =>
    sum(outcomes.map((outcome, i) => weights[i] * (value(outcome) ?? 0)));
  const chance = (value: (outcome: Outcome) => number): number => Math.min(1, mean(value));
  const size = (field: 'expectedSampleSize' | 'expectedEvents'): number | undefined =>
    outcomes[0][field] && mean((outcome) => outcome[field]);
  const [{ efficacy }] = outcomes;
  return {
    assurance: chance(({ power }) => power),
    priorChanceOfBenefit: chance(({ effect }) =>
      Number(tests.every(({ scale }) => scale.toTheta(effect) > 0)),
    ),
    efficacy: efficacy.map((_, k) => chance((outcome) => outcome.efficacy[k])),
    futility: efficacy.map((_, k) => chance((outcome) => outcome.futility[k])),
    expectedInformation: mean(({ expectedInformation }) => expectedInformation),
    expectedSampleSize: size('expectedSampleSize'),
    expectedEvents: size('expectedEvents'),
    warnings,
  };
}

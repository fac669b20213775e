// What a simulation asks of an endpoint.

import type { TwoArmSimulation, TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import type { Stratum, TrialData } from '../two-arm/data.ts';
import type { TrialPlan } from '../two-arm/trial-plan.ts';

type TruthField = Exclude<keyof TwoArmTruth, 'effect'>;

export type StatisticName = TwoArmSimulation['statistic'];

export interface EndpointSimulation {
  /** The fields that its truth takes beside `effect`. The first states the effect. */
  truthFields: readonly [TruthField, ...TruthField[]];
  /** The truth with this effect, where the first field is not the effect itself. */
  withEffect?(truth: TwoArmTruth, effect: number): TwoArmTruth;
  /** Refusals point into the truth. */
  data(plan: TrialPlan, truth: TwoArmTruth): TrialData;
  /** Refuses a statistic other than the design's that does not fit. Without it, every other one is refused. */
  checkOtherStatistic?(statistic: StatisticName): void;
  /** One subgroup's own data; without it they are large-sample. Refusals point at `/effect` or `/controlRate`. */
  stratum?(endpoint: Endpoint, effect: number, controlRate?: number): Stratum;
  /** Whether the statistic needs two subjects in each arm. */
  estimatesVariance?(statistic: StatisticName): boolean;
  /** Whether z is N(θ√I, 1) at any size, so that drawing it from that distribution is exact. */
  exactlyNormal?: boolean;
  /** About how many microseconds the power of a last stage takes, if more than one normal tail. */
  powerCost?: number;
}

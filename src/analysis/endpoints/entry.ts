// What the analysis of a trial, adaptive or not, asks of an endpoint. One that gives none of it is still
// analysed from z, or from an estimate and its standard error.

import type { Nuisance, SampleSizeAnswer } from '../../../schemas/adaptive/sample-size.ts';
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { EffectScale, Endpoint } from '../../endpoints/endpoint.ts';
import type { Interim, Outlook } from '../inference/outlook.ts';
import type { ArmComparison, ArmSummaries } from '../statistics/look-statistic.ts';

export type NuisanceEstimate = Exclude<keyof Nuisance, 'treatmentSd' | 'dispersion'>;

/** The variance or rate on which the size rests, for re-estimation. */
export interface NuisanceParameter {
  /** The fields of a request's `nuisance` that estimate it. */
  estimates: readonly NuisanceEstimate[];
  /** Its value in this endpoint, as the answer shows it. */
  assumed: Omit<SampleSizeAnswer['assumed'], 'effect'>;
  /** Its estimate from each stage's summaries; undefined if they give none. */
  observed(controls: readonly ArmSummary[], treated: readonly ArmSummary[]): Nuisance | undefined;
  /**
   * The endpoint with the estimate `name`, and the same effect to detect. `trendOnly` is for a rule that takes
   * no more from the design effect than its direction.
   */
  revised(name: NuisanceEstimate, nuisance: Nuisance, trendOnly: boolean): EndpointSpec;
}

export interface EndpointAnalysis {
  /** The design's test, from the summaries of two arms or of one. `at` is the look's pointer. */
  compareArms?(endpoint: Endpoint, arms: Required<ArmSummaries>, at: string): ArmComparison;
  testSingleArm?(endpoint: Endpoint, treatment: ArmSummary, at: string): ArmComparison;
  /** Whether a look may be sent as a hazard ratio, and events give its information. */
  timeToEvent?: boolean;
  /** The z of these summaries against any θ, where that is not linear in θ. */
  pivot?(scale: EffectScale, arms: Partial<ArmSummaries>): ((theta: number) => number) | undefined;
  /**
   * The endpoint of one arm of a closed test, with that arm's own allocation and variances. Without it, an
   * arm's allocation is taken as its variance ratio.
   */
  forArm?(allocationRatio: number | undefined, arms?: Partial<ArmSummaries>): EndpointSpec;
  /** Where the variance of the data still to come is not that of the data so far. */
  outlook?(interim: Interim): Outlook | undefined;
  nuisance?: NuisanceParameter;
  /** The same test and true effect on a scale whose `fixedDrift` gives the power of a stage better. */
  forPower?(effect: number): { spec: EndpointSpec; effect: number };
  /** The endpoint with another design effect, on the same side of the null. */
  withEffect?(effect: number): EndpointSpec;
  /** The endpoint with the test that its own becomes in a large sample, if they differ. */
  largeSample?(): EndpointSpec;
  /** Whether `fixedDrift` gives a stage's power better than Φ(drift √size − z) does. */
  refinesPower?: boolean;
}

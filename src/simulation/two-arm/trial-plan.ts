// A simulated two-arm trial as planned, before any truth is given.
import type { TwoArmSimulation } from '../../../schemas/simulation/two-arm.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import type { TwoArmDesign } from '../simulated-design.ts';
import type { ModelOf } from '../simulator.ts';
import type { Stage } from './data.ts';

/** What Kelly and others (2005) did that no request can ask for. Only the rerun of their tables sets it. */
export interface PaperVariant {
  /** The total that re-estimation scales, where it is not the sum of the stages. */
  plannedSize?: number;
  /** D² = Q/n + mean² in Whitehead's statistic, which their printed figures fit, in place of Q/n − mean². */
  addsSquaredMean?: boolean;
}

export type TwoArmModel = ModelOf<TwoArmSimulation, TwoArmDesign> & { variant?: PaperVariant };

export interface TrialPlan {
  model: TwoArmModel;
  endpoint: Endpoint;
  /** The planned stages. */
  stages: Stage[];
  /** Their cumulative information under the design's assumptions, as shares of its maximum. */
  fractions: number[];
  /** The most looks that a trial can have. Each look past the plan repeats its last stage. */
  looks: number;
}

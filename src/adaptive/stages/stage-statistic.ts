// What one stage says, whatever form it came in.
import type { Warning } from '../../../schemas/common.ts';

export interface StageStatistic {
  z: number;
  /** The estimate of θ over its standard error: t if there are `degrees`, and otherwise z. */
  ratio: number;
  degrees?: number;
  information?: number;
  /** In the endpoint's unit. */
  size?: number;
  /** Its z against θ, where that is not ratio − θ√information. */
  pivotAt?: (theta: number) => number;
}

export interface StageResult extends StageStatistic {
  /** Each message goes on from "Stage 2". */
  notes: Warning[];
}

import { type Crossed, crossedBound, isReversal, mayReject, rejectsNull } from '../../delayed/decision.ts';
import type { Random } from '../../numerics/random.ts';
import type { SimulationCounts } from '../counts.ts';
import type { Simulator } from '../simulator.ts';
import type { Statistic } from '../two-arm/data.ts';
import { recordEnding, type TrialParts } from '../two-arm/parts.ts';
import { type WarningFlags, warningFlagsOf } from '../two-arm/warnings.ts';
import type { DelayedSchedule } from './schedule.ts';

export class DelayedTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly parts: TrialParts;
  private readonly schedule: DelayedSchedule;
  private readonly flag: WarningFlags;

  constructor(parts: TrialParts, schedule: DelayedSchedule) {
    this.parts = parts;
    this.schedule = schedule;
    this.counts = parts.counts;
    this.cost = parts.cost;
    this.flag = warningFlagsOf(parts.counts);
  }

  runTrial(random: Random): void {
    const { plan, data } = this.parts;
    const { schedule } = this;
    let used = 0;
    data.start(random);
    for (let k = 0; ; k++) {
      used += plan.stages[k].size;
      if (!data.add(random, plan.stages[k])) {
        this.flag.short();
        this.end(k, used, rejectsNull(schedule, null, this.tested().z, schedule.finalBound(k)));
        return;
      }
      const look = schedule.planned[k];
      const { z } = this.tested();
      if (k === plan.looks - 1) {
        this.end(k, used, rejectsNull(schedule, null, z, look.decision));
        return;
      }
      const crossed = crossedBound(look, z);
      if (!crossed) continue;
      const rejected = this.rejectsWithPipeline(random, k, crossed);
      if (isReversal(crossed, rejected) && this.counts.reversal) this.counts.reversal.count++;
      this.end(k, used + schedule.pipelines[k].size, rejected);
      return;
    }
  }

  /** The pipeline is followed up even where it cannot change the decision: it counts in the size and the estimate. */
  private rejectsWithPipeline(random: Random, k: number, crossed: Crossed): boolean {
    const { data } = this.parts;
    const { schedule } = this;
    const pipeline = schedule.pipelines[k];
    let arrived = pipeline.size;
    if (arrived > 0) {
      arrived = Math.min(arrived, data.stopRecruiting?.() ?? Infinity);
      if (!data.add(random, pipeline)) this.flag.short();
    }
    if (!mayReject(schedule, crossed)) return false;
    return rejectsNull(schedule, crossed, this.tested().z, schedule.decisionBound(k, arrived));
  }

  private tested(): Statistic {
    const statistic = this.parts.data.cumulative();
    if (statistic.information === 0) this.flag.untestable();
    return statistic;
  }

  private end(k: number, used: number, rejected: boolean): void {
    recordEnding(this.parts, k, used, rejected ? 'stop-efficacy' : 'stop-futility');
  }
}

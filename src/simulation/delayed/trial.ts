// A trial with a delayed response: a look stops recruitment, and the decision waits for the pipeline.
import { decide } from '../../analysis/decision.ts';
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
        this.end(k, used, this.tested().z >= schedule.finalBound(k));
        return;
      }
      const final = k === plan.looks - 1;
      const stop = decide(schedule.recruitment, k, this.tested().z, final);
      if (stop === 'continue') continue;
      const promising = stop === 'stop-efficacy';
      const rejected = final ? promising : this.rejectsWithPipeline(random, k, promising);
      if (rejected !== promising && this.counts.reversal) this.counts.reversal.count++;
      this.end(k, used + schedule.pipelines[k].size, rejected);
      return;
    }
  }

  /** The pipeline is followed up even where it cannot change the decision: it counts in the size and the estimate. */
  private rejectsWithPipeline(random: Random, k: number, promising: boolean): boolean {
    const { data } = this.parts;
    const { schedule } = this;
    const pipeline = schedule.pipelines[k];
    let arrived = pipeline.size;
    if (arrived > 0) {
      arrived = Math.min(arrived, data.stopRecruiting?.() ?? Infinity);
      if (!data.add(random, pipeline)) this.flag.short();
    }
    if (!promising && !schedule.rejectsAfterFutility) return false;
    return this.tested().z >= schedule.decisionBound(k, arrived);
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

// The pipelines of a simulated trial in whole numbers, and the rule that monitoring gives at them.
import { plannedPipeline } from '../../delayed/monitoring/observed-looks.ts';
import { checkSpendable, uncheckedRule, withPipelineIn } from '../../delayed/monitoring/observed-rule.ts';
import { tooShort } from '../../delayed/planning/pipelines.ts';
import type { RuleLook, RunningDesign } from '../../delayed/rule.ts';
import type { SpendingLook } from '../../delayed/spending-bounds.ts';
import { endingTimes } from '../../design/looks.ts';
import { scalesOf } from '../../design/stored.ts';
import { last, runningSum } from '../../numerics/arrays.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import type { Stage } from '../two-arm/data.ts';
import type { TrialPlan } from '../two-arm/trial-plan.ts';

/** At the design's own looks these are its `rounded` pipelines; elsewhere, those of the nearest planned look. */
function pipelinesOf(plan: TrialPlan, design: RunningDesign, maxSize: number): Stage[] {
  const { model, endpoint, stages, fractions } = plan;
  const sizes = runningSum(stages.map(({ size }) => size));
  return sizes.map((size, k) => {
    if (k === sizes.length - 1) return { control: 0, treatment: 0, size: 0 };
    const planned = maxSize * plannedPipeline(design, model.sizes ? fractions[k] : design.looks[k].fraction);
    const room = last(sizes) - size;
    if (model.sizes && planned >= room) {
      throw noAnswer(
        `/sizes/${k}`,
        `sizes has ${model.sizes[k]} at look ${k + 1}, and with its pipeline of ${quoted(planned)} recruitment would be complete. Leave that look out, or put it earlier.`,
      );
    }
    if (endpoint.unit === 'information') return { control: 0, treatment: 0, size: planned };
    const whole = Math.min(Math.round(planned), room - 1);
    const treatment = Math.round(whole * endpoint.shares.treatment);
    return { control: whole - treatment, treatment, size: whole };
  });
}

export class DelayedSchedule {
  readonly pipelines: Stage[];
  /** The bounds of each look, if its whole pipeline comes in. */
  readonly planned: readonly RuleLook[];
  readonly rejectsAfterFutility: boolean;
  private readonly design: RunningDesign;
  private readonly maxSize: number;
  private readonly looks: SpendingLook[];
  /** By look: the bound of a trial that ends there for want of events. */
  private readonly endedEarly: number[] = [];
  /** By look, and then by the size of a pipeline that fell short. */
  private readonly raised: number[][];

  constructor(plan: TrialPlan, design: RunningDesign) {
    this.design = design;
    this.maxSize = scalesOf(plan.model.design).maxSize;
    this.pipelines = pipelinesOf(plan, design, this.maxSize);
    this.looks = endingTimes(plan.fractions).map((time, k) => {
      const information = plan.fractions[k];
      return { information, decidedAt: information + this.shareOf(this.pipelines[k].size), time };
    });
    const rule = uncheckedRule(design, this.looks);
    checkSpendable(design.spec, rule, () => (plan.model.sizes ? '/sizes' : '/design'));
    this.planned = rule.looks;
    this.rejectsAfterFutility = rule.rejectsAfterFutility;
    this.raised = this.looks.map(() => []);
  }

  /** The decision bound after a stop at look k, when `arrived` of its pipeline came in. */
  decisionBound(k: number, arrived: number): number {
    if (arrived === this.pipelines[k].size) return this.planned[k].decision;
    const rule = { looks: this.planned.slice(0, k + 1), rejectsAfterFutility: this.rejectsAfterFutility };
    const decidedAt = this.looks[k].information + this.shareOf(arrived);
    this.raised[k][arrived] ??= withPipelineIn(this.design, rule, decidedAt).looks[k].decision;
    return this.raised[k][arrived];
  }

  /** The bound when look k is made the final analysis. */
  finalBound(k: number): number {
    const { information } = this.looks[k];
    const looks = [...this.looks.slice(0, k), { information, decidedAt: information, time: 1 }];
    this.endedEarly[k] ??= uncheckedRule(this.design, looks).looks[k].decision;
    return this.endedEarly[k];
  }

  private shareOf(size: number): number {
    return tooShort(size / this.maxSize) ? 0 : size / this.maxSize;
  }
}

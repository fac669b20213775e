// Re-estimation in a simulated trial, by the steps that `reestimate` takes for a real one.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { SimulatedReestimation } from '../../../schemas/simulation/two-arm.ts';
import type { CombinationTest } from '../../adaptive/combination/combination.ts';
import { exactShift, unitDrift } from '../../adaptive/reestimation/assumptions.ts';
import { type Interim, Reestimator } from '../../adaptive/reestimation/reestimator.ts';
import { smallestStage, wholeStage } from '../../adaptive/reestimation/size-answer.ts';
import { sizeRatio } from '../../adaptive/reestimation/size-ratio.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import { endpointOf } from '../../endpoints/index.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperQuantile } from '../../numerics/normal.ts';
import { Refusal } from '../../refusal.ts';
import type { Stage, TrialData } from './data.ts';
import { checkedRule, restsOnPower } from './resizing-rule.ts';
import type { TrialPlan } from './trial-plan.ts';

/** A stage of a canonical endpoint adds at least this share of the planned information. */
const SMALLEST_SHARE = 1e-6;

export class Resizer {
  readonly reestimator: Reestimator;
  /** By look: whether the rule is applied there. */
  readonly applies: boolean[];
  private readonly plan: TrialPlan;
  private readonly planned: EndpointSpec;
  private readonly use: 'power' | 'blinded' | 'unblinded';
  private readonly ignoresSign: boolean;
  private readonly smallest: number;
  private readonly largestTotal: number;

  constructor(plan: TrialPlan, fields: SimulatedReestimation, test: CombinationTest) {
    const { model, endpoint, stages, looks } = plan;
    const plannedSize = model.variant?.plannedSize ?? sum(stages.map(({ size }) => size));
    this.smallest = smallestStage(endpoint) || SMALLEST_SHARE * plannedSize;
    const rule = checkedRule(plan, fields, this.smallest, test);
    // Without a floor the rule can ask for nothing, which is what `whenEnough` waits for.
    const minStageSize = model.finalLook.whenEnough ? 0 : Math.max(rule.minStageSize, this.smallest);
    this.reestimator = new Reestimator(test, { ...rule, minStageSize }, plannedSize);
    this.applies = Array.from({ length: looks }, (_, k) => fields.atLooks?.includes(k + 1) ?? true);
    this.plan = plan;
    this.planned = endpointOf(model.design.spec.endpoint).stagewise();
    this.use = rule.rule !== 'nuisance' ? 'power' : fields.blinded ? 'blinded' : 'unblinded';
    this.ignoresSign = fields.ignoreSign ?? false;
    this.largestTotal = Math.min(rule.maxTotalSize, model.finalLook.size ?? Infinity);
  }

  /** Whether the caps leave no room for another stage. */
  exhausted(used: number): boolean {
    return this.largestTotal - used < this.smallest * (1 - 1e-9);
  }

  /** The size that the rule gives the stage after look k; NaN where the service would refuse to give one. */
  wanted(k: number, score: number, used: number, data: TrialData): number {
    try {
      const spec = data.revised(this.use);
      return spec ? this.reestimator.nextSize(this.interim(k, score, used, data, spec)) : Number.NaN;
    } catch (error) {
      if (error instanceof Refusal) return Number.NaN;
      throw error;
    }
  }

  /** The stage after look k in whole numbers, within the floor and the caps. One of the planned size keeps its arms. */
  whole(k: number, size: number, used: number, planned: Stage): Stage {
    const { reestimator, smallest } = this;
    const ruleCap = reestimator.cap({ stage: this.nextStage(k), usedSize: used });
    const cap = Math.max(smallest, Math.min(ruleCap, this.largestTotal - used));
    const held = Math.min(cap, Math.max(smallest, size));
    if (Math.abs(held / planned.size - 1) < 1e-9) return planned;
    const rounded = wholeStage(held, cap, this.plan.endpoint);
    const total = rounded?.nextStageSize ?? held;
    return { control: rounded?.control ?? 0, treatment: rounded?.treatment ?? total, size: total };
  }

  /** Past the planned looks, every next stage is taken for the last. */
  private nextStage(k: number): number {
    return Math.min(k + 1, this.reestimator.test.stages - 1);
  }

  private interim(k: number, score: number, usedSize: number, data: TrialData, spec: EndpointSpec): Interim {
    const { rule, test } = this.reestimator;
    const stage = this.nextStage(k);
    const interim: Interim = { stage, score, usedSize, designDrift: 1, trendDrift: 1, sizeRatio: 1 };
    if (rule.rule === 'nuisance') {
      const { spec: design } = this.plan.model.design;
      interim.sizeRatio = sizeRatio(this.planned, spec, criticalZ(design), -upperQuantile(design.power));
      return interim;
    }
    const { scale, effectRange } = endpointOf(spec);
    const byTrend = rule.assuming === 'trend' || rule.rule === 'effect-ratio';
    const trend = byTrend ? scale.toEffect(data.cumulative().theta) : scale.designEffect;
    // A rate of 0 or 1 in the treatment arm estimates an effect on the edge of its range.
    const possible = trend > effectRange.lower && trend < effectRange.upper;
    interim.designDrift = unitDrift(spec, scale.designEffect);
    interim.trendDrift = possible ? unitDrift(spec, trend) : data.cumulative().z / Math.sqrt(usedSize);
    if (this.ignoresSign) interim.trendDrift = Math.abs(interim.trendDrift);
    if (possible && stage === test.stages - 1 && restsOnPower(rule)) {
      interim.shiftAt = exactShift(spec, rule.assuming === 'trend' ? trend : scale.designEffect);
    }
    return interim;
  }
}

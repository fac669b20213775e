// A two-arm trial, look by look.
import type { Decision } from '../../../schemas/analysis/analysis.ts';
import { smallestStage } from '../../adaptive/reestimation/size-answer.ts';
import { decide } from '../../analysis/decision.ts';
import { END_TOLERANCE } from '../../design/monitoring/observed-timing.ts';
import { scalesOf } from '../../design/stored.ts';
import type { Random } from '../../numerics/random.ts';
import type { SimulationCounts } from '../counts.ts';
import type { Simulator } from '../simulator.ts';
import type { TrialBounds } from './bounds.ts';
import type { Stage, Statistic } from './data.ts';
import { recordEnding, type TrialParts } from './parts.ts';
import type { Resizer } from './resizer.ts';
import { type WarningFlags, warningFlagsOf } from './warnings.ts';

/** Observed information that has not grown counts as having grown by this share, and so spends next to nothing. */
const SMALLEST_GROWTH = 1e-3;

interface Parts extends TrialParts {
  bounds: TrialBounds;
  resizer?: Resizer;
}

export class TwoArmTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly parts: Parts;
  private readonly combines: boolean;
  private readonly onPlan: boolean;
  /** The bounds of a t test exist only from a fraction that stands for a degree of freedom. */
  private readonly firstFraction: number;
  private readonly flag: WarningFlags;
  /** The state of the trial under way. `factor` is the latest re-estimated stage over the planned one. */
  private used = 0;
  private score = 0;
  private factor = 1;
  private increased = false;
  private fractions: number[] = [];

  constructor(parts: Parts) {
    const { counts, plan } = parts;
    this.parts = parts;
    this.counts = counts;
    this.cost = parts.cost;
    this.combines = plan.model.analysis !== 'group-sequential';
    this.onPlan = plan.model.informationTime === 'planned';
    const { endpoint, maxSize } = scalesOf(plan.model.design);
    this.firstFraction = endpoint.degrees ? smallestStage(endpoint) / maxSize : 0;
    this.flag = warningFlagsOf(counts);
  }

  runTrial(random: Random): void {
    const { plan, data, resizer } = this.parts;
    this.used = 0;
    this.score = 0;
    this.factor = 1;
    this.increased = false;
    if (!this.onPlan) this.fractions = [];
    data.start(random);
    let stage = plan.stages[0];
    // The last look is final, and a final look never continues.
    for (let k = 0; ; k++) {
      const complete = data.add(random, stage);
      if (!complete) this.flag.short();
      this.used += stage.size;
      const statistic = this.combines ? data.latest() : data.cumulative();
      if (statistic.information === 0) this.flag.untestable();
      const { z } = statistic;
      const reached = !this.onPlan && this.observeFraction(data.cumulative());
      const final = reached || !complete || k === plan.looks - 1 || resizer?.exhausted(this.used) === true;
      const score = this.score;
      let decision = this.decideAt(k, z, final);
      if (resizer?.applies[k] && !final && (decision === 'continue' || this.mayEndHere(decision))) {
        if (!this.resize(resizer, k)) {
          this.score = score;
          decision = this.decideAt(k, z, true);
        }
      }
      if (decision !== 'continue') {
        if (this.increased) this.counts.sizeIncreased.count++;
        recordEnding(this.parts, k, this.used, decision);
        return;
      }
      stage = this.stageAfter(k);
    }
  }

  /** A look that has rejected as an interim one would reject as the final one too. */
  private mayEndHere(decision: Decision): boolean {
    return decision === 'stop-futility' && this.parts.plan.model.finalLook.whenEnough === true;
  }

  /** Whether the maximum information has been reached, where that ends the trial. */
  private observeFraction({ information }: Statistic): boolean {
    const { design, informationTime } = this.parts.plan.model;
    const before = this.fractions.at(-1) ?? 0;
    const least = Math.max(this.firstFraction, before + SMALLEST_GROWTH * Math.max(before, 0.1));
    const fraction = information / design.information.max;
    if (fraction < least) this.flag.stalled();
    this.fractions.push(Math.max(fraction, least));
    return informationTime === 'observed' && Math.max(fraction, least) >= 1 - END_TOLERANCE;
  }

  /** Also brings the score up to look k. A cumulative z stands for the score that conditional power starts from. */
  private decideAt(k: number, z: number, final: boolean): Decision {
    const { bounds, plan, resizer } = this.parts;
    const { boundary, test } = this.onPlan ? bounds.onPlan(k, final) : bounds.observed(this.fractions, final);
    if (!this.combines) {
      if (resizer) this.score = z * Math.sqrt(plan.fractions[k] ?? 1);
      return decide(boundary, k, z, final);
    }
    this.score += test.term(k, z);
    return test.decide(k, this.score, z);
  }

  /** False if the rule finds the trial large enough, and that makes this look final. */
  private resize(resizer: Resizer, k: number): boolean {
    const { plan, data } = this.parts;
    const size = resizer.wanted(k, this.score, this.used, data);
    if (Number.isNaN(size)) this.flag.unchanged();
    else this.factor = size / this.plannedAfter(k).size;
    return size !== 0 || !plan.model.finalLook.whenEnough;
  }

  private plannedAfter(k: number): Stage {
    const { stages } = this.parts.plan;
    return stages[Math.min(k + 1, stages.length - 1)];
  }

  private stageAfter(k: number): Stage {
    const planned = this.plannedAfter(k);
    const stage = this.parts.resizer?.whole(k, this.factor * planned.size, this.used, planned) ?? planned;
    if (stage.size > planned.size * (1 + 1e-9)) this.increased = true;
    return stage;
  }
}

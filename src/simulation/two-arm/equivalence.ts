// An equivalence trial. Both tests draw their data from copies of one stream, so they see the same subjects.
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { scalesOf } from '../../design/stored.ts';
import { both, oneSidedDesigns } from '../../equivalence/tests.ts';
import type { Random } from '../../numerics/random.ts';
import { invalid } from '../../refusal.ts';
import type { SimulationCounts } from '../counts.ts';
import type { Prepared, Simulator } from '../simulator.ts';
import { TrialBounds } from './bounds.ts';
import type { TrialData } from './data.ts';
import { LargeSampleData } from './large-sample-data.ts';
import { partsOf, recordEnding, type TrialParts } from './parts.ts';
import { planTrial } from './plan.ts';
import { checkNoResizing } from './resizing-rule.ts';
import type { TwoArmModel } from './trial-plan.ts';
import { type WarningFlags, warningFlagsOf } from './warnings.ts';

class EquivalenceTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  /** Of the test whose margin the truth is nearer to, or beyond. Its null is true whenever either is. */
  private readonly parts: TrialParts;
  private readonly other: TrialData;
  private readonly bounds: TrialBounds;
  private readonly flag: WarningFlags;

  constructor(parts: TrialParts, other: TrialData, bounds: TrialBounds) {
    this.counts = parts.counts;
    this.cost = 2 * parts.cost;
    this.parts = parts;
    this.other = other;
    this.bounds = bounds;
    this.flag = warningFlagsOf(parts.counts);
  }

  runTrial(random: Random): void {
    const { other, parts } = this;
    const { data, plan } = parts;
    const twin = random.copy();
    data.start(random);
    other.start(twin);
    let [used, firstRejected, secondRejected] = [0, false, false];
    for (let k = 0; ; k++) {
      const complete = data.add(random, plan.stages[k]);
      other.add(twin, plan.stages[k]);
      if (!complete) this.flag.short();
      used += plan.stages[k].size;
      const { z, information } = data.cumulative();
      if (information === 0) this.flag.untestable();
      // A drawn score has its noise on its own side, where that of the other test is the opposite.
      const otherZ =
        data instanceof LargeSampleData
          ? (data.thetas[0] + other.thetas[0]) * Math.sqrt(information) - z
          : other.cumulative().z;
      const final = !complete || k === plan.looks - 1;
      const bound = this.bounds.onPlan(k, final).boundary.efficacy[k];
      firstRejected ||= z >= bound;
      secondRejected ||= otherZ >= bound;
      const shown = firstRejected && secondRejected;
      if (!shown && !final) continue;
      recordEnding(parts, k, used, shown ? 'stop-efficacy' : 'stop-futility');
      return;
    }
  }
}

function checkModel(model: TwoArmModel): void {
  const unusual = {
    analysis: model.analysis !== 'group-sequential',
    informationTime: model.informationTime !== 'planned',
    reestimation: model.reestimation !== undefined,
  };
  const field = (Object.keys(unusual) as (keyof typeof unusual)[]).find((name) => unusual[name]);
  if (field) {
    throw invalid(
      `/${field}`,
      `An equivalence design is simulated at its planned looks, with all the data at each. Leave ${field} out.`,
    );
  }
  checkNoResizing(model);
}

export function prepareEquivalence(model: TwoArmModel): Prepared<TwoArmTruth> {
  checkModel(model);
  const designs = oneSidedDesigns(model.design);
  const planned = planTrial({ ...model, design: designs[0] });
  const bounds = new TrialBounds(planned);
  const plans = both(designs, (design) => ({
    ...planned,
    model: { ...model, design },
    endpoint: scalesOf(design).endpoint,
  }));
  return (truth) => {
    const [nearer, farther] = plans
      .map((plan) => partsOf(plan, truth))
      .sort((a, b) => a.data.thetas[1] - b.data.thetas[1]);
    return new EquivalenceTrial(nearer, farther.data, bounds);
  };
}

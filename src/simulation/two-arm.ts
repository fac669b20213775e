import type { ScenarioFigures } from '../../schemas/simulation-result.ts';
import type { TwoArmSimulation, TwoArmTruth } from '../../schemas/simulation-two-arm.ts';
import { plannedBoundary, scalesOf } from '../design/stored.ts';
import type { Random } from '../numerics/random.ts';
import { noAnswer } from '../numerics/refusal.ts';
import type { Boundary } from '../sequential/boundary.ts';
import { Ledger } from './ledger.ts';
import type { SimulatedDesign } from './simulated-design.ts';
import type { Simulator } from './simulator.ts';

export type TwoArmModel = Pick<TwoArmSimulation, 'type'> & { design: SimulatedDesign };

export class TwoArmSimulator implements Simulator {
  readonly ledger: Ledger;
  readonly cost: number;
  private readonly boundary: Boundary;
  private readonly drift: number;
  private readonly maxSize: number;

  constructor({ design }: TwoArmModel, truth: TwoArmTruth) {
    const { endpoint, alpha, looks, sides } = design.spec;
    if (endpoint.type !== 'normal' || endpoint.test !== 'z' || sides !== 1) {
      throw noAnswer('/design/endpoint', 'Only a one-sided z test of a normal endpoint can be simulated.');
    }
    const scales = scalesOf(design);
    const theta = scales.endpoint.scale.toTheta(truth.difference ?? endpoint.difference);
    this.drift = (theta * Math.sqrt(design.information.max) * endpoint.sd) / (truth.sd ?? endpoint.sd);
    this.maxSize = scales.maxSize;
    this.boundary = plannedBoundary(design);
    this.cost = 0.1 * looks.length;
    this.ledger = new Ledger({
      hypotheses: [{ name: 'treatment', nullTrue: theta <= 0 }],
      looks: looks.length,
      alpha,
    });
  }

  runTrial(random: Random): void {
    const { information, efficacy, futility } = this.boundary;
    let score = 0;
    for (let k = 0; k < information.length; k++) {
      const step = information[k] - (k > 0 ? information[k - 1] : 0);
      score += this.drift * step + Math.sqrt(step) * random.normal();
      const z = score / Math.sqrt(information[k]);
      if (z < efficacy[k] && z > futility[k] && k < information.length - 1) continue;
      if (z >= efficacy[k]) this.ledger.reject(k, 1);
      this.ledger.sampleSize.add(information[k] * this.maxSize);
      this.ledger.end(k);
      return;
    }
  }

  figures(): ScenarioFigures {
    return this.ledger.figures();
  }
}

// A score drawn from its large-sample distribution: for a canonical endpoint, or survival sized in events alone.
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { Random } from '../../numerics/random.ts';
import { ScoreData, type Stage, type TrialData } from './data.ts';

export class LargeSampleData extends ScoreData implements TrialData {
  readonly thetas: [number, number];
  readonly costs = { trial: 0, stage: 0.04 };
  private readonly informationPerUnit: number;

  constructor(spec: EndpointSpec, theta: number, informationPerUnit: number) {
    super(spec);
    this.thetas = [theta, theta];
    this.informationPerUnit = informationPerUnit;
  }

  start(): void {
    this.score = 0;
    this.information = 0;
  }

  add(random: Random, { size }: Stage): boolean {
    const added = size * this.informationPerUnit;
    const step = this.thetas[0] * added + Math.sqrt(added) * random.normal();
    this.advanceTo(this.score + step, this.information + added);
    return true;
  }
}

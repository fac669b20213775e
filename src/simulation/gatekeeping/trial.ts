// One gatekeeping trial, put to every procedure. The two scores have increments with correlation ρ.

import type { GatekeepingTruth } from '../../../schemas/simulation/gatekeeping.ts';
import { decide } from '../../analysis/decision.ts';
import type { BoundScales } from '../../design/bounds/scales.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { criticalZ } from '../../design/planning/sizing.ts';
import { scalesOf } from '../../design/stored.ts';
import { sequentialDrift } from '../../endpoints/single-drift.ts';
import type { SequentialGraph } from '../../multiplicity/graph/sequential-graph.ts';
import type { Random } from '../../numerics/random.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { SimulationCounts } from '../counts.ts';
import { largeSampleWarnings } from '../large-sample-warnings.ts';
import type { SimulatedDesign } from '../simulated-design.ts';
import { type Simulator, snapToNull } from '../simulator.ts';

export interface Procedure {
  name: string;
  graph: SequentialGraph;
  /** Whether the trial goes on for the secondary once the primary is rejected. */
  continues: boolean;
}

const PRIMARY = 1;

export class GatekeepingTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly boundary: Boundary;
  private readonly procedures: readonly Procedure[];
  private readonly scales: BoundScales;
  private readonly correlation: number;
  /** By endpoint: the mean of z at the last look, and the standard error there, signed as the endpoint is. */
  private readonly drifts: number[];
  private readonly errors: number[];
  /** By look: both endpoints' z values. */
  private readonly z: Float64Array[];

  /** The main figures are for the first procedure. */
  constructor(
    design: SimulatedDesign,
    boundary: Boundary,
    procedures: readonly Procedure[],
    truth: GatekeepingTruth,
  ) {
    const { spec, inflationFactor, information } = design;
    this.scales = scalesOf(design);
    const { endpoint, maxSize } = this.scales;
    const { effect = endpoint.scale.designEffect, secondaryEffect = 0, informationRatio = 1 } = truth;
    checkEffect(endpoint, effect, '/effect');
    const theta = snapToNull(endpoint.scale.toTheta(effect), endpoint.scale.ratio ? 1 : effect);
    const secondaryError = 1 / Math.sqrt(information.max * informationRatio);
    this.boundary = boundary;
    this.procedures = procedures;
    this.correlation = truth.correlation;
    this.drifts = [
      sequentialDrift(endpoint, maxSize, inflationFactor, effect, criticalZ(spec)),
      secondaryEffect / secondaryError,
    ];
    this.errors = [endpoint.scale.direction / Math.sqrt(information.max), secondaryError];
    this.z = spec.looks.map(() => new Float64Array(2));
    this.cost = 0.2 + 0.2 * spec.looks.length;
    this.counts = new SimulationCounts({
      hypotheses: [
        { name: 'primary', nullTrue: theta <= 0 },
        { name: 'secondary', nullTrue: secondaryEffect <= 0 },
      ],
      looks: spec.looks.length,
      alpha: spec.alpha,
      procedures: procedures.slice(1).map(({ name }) => name),
      warnings: largeSampleWarnings(spec.endpoint),
    });
  }

  runTrial(random: Random): void {
    const { counts, procedures, scales } = this;
    this.draw(random);
    for (let i = 1; i < procedures.length; i++) this.follow(procedures[i], i - 1);
    const k = this.follow(procedures[0], -1);
    const fraction = this.boundary.information[k];
    for (let h = 0; h < 2; h++) {
      const error = (this.z[k][h] / Math.sqrt(fraction) - this.drifts[h]) * this.errors[h];
      counts.biases[h].add(error);
      if (h === 0) counts.bias.add(error);
    }
    counts[scales.endpoint.unit].add(fraction * scales.maxSize);
    counts.end(k);
  }

  private draw(random: Random): void {
    const { z, drifts, correlation } = this;
    const { information } = this.boundary;
    const own = Math.sqrt(1 - correlation * correlation);
    let primary = 0;
    let secondary = 0;
    for (let k = 0; k < z.length; k++) {
      const step = information[k] - (k > 0 ? information[k - 1] : 0);
      const noise = random.normal();
      primary += drifts[0] * step + Math.sqrt(step) * noise;
      secondary += drifts[1] * step + Math.sqrt(step) * (correlation * noise + own * random.normal());
      z[k][0] = primary / Math.sqrt(information[k]);
      z[k][1] = secondary / Math.sqrt(information[k]);
    }
  }

  /** Gives the look at which the trial ends. `place` is among the procedures counted, or −1 for its main figures. */
  private follow({ graph, continues }: Procedure, place: number): number {
    const { z, counts, boundary } = this;
    graph.reset();
    for (let k = 0; ; k++) {
      const rejected = graph.addLook(z[k]);
      const final = k === z.length - 1;
      if (place < 0) counts.reject(k, rejected);
      const goesOn =
        rejected === 0
          ? decide(boundary, k, z[k][0], final) === 'continue'
          : continues && rejected === PRIMARY;
      if (goesOn && !final) continue;
      if (place >= 0) counts.procedures[place].count(rejected);
      return k;
    }
  }
}

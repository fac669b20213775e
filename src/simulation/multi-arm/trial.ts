// A multi-arm multi-stage trial, look by look (Jennison 2022, 6.1). Sets of arms are bit masks.

import type { MultiArmSimulation } from '../../../schemas/simulation/multi-arm.ts';
import type { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { countOf, firstOf } from '../../adaptive/closed-testing/intersections.ts';
import { decide } from '../../analysis/decision.ts';
import type { BoundScales } from '../../design/bounds/scales.ts';
import { subjectsPerComparison } from '../../multi-arm/sizes.ts';
import type { Random } from '../../numerics/random.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import type { SimulationCounts } from '../counts.ts';
import { stillOpen } from '../selection/closed-tests.ts';
import { bestOf, type Comparisons } from '../selection/comparisons.ts';
import type { LastStageSize } from '../selection/last-stage-size.ts';
import type { Simulator } from '../simulator.ts';
import type { ArmData } from './arm-data.ts';
import type { Selector } from './selector.ts';

interface Parts {
  model: Pick<MultiArmSimulation, 'stopWhen' | 'reallocate'>;
  scales: BoundScales;
  boundary: Boundary;
  /** Without it the design's efficacy bound decides. */
  test?: ClosedTest;
  selector: Selector;
  resize?: LastStageSize;
  arms: Comparisons;
  data: ArmData;
  counts: SimulationCounts;
  cost: number;
}

export class MultiArmTrial implements Simulator {
  readonly counts: SimulationCounts;
  readonly cost: number;
  private readonly parts: Parts;
  /** A closed test has efficacy bounds of its own, and takes only futility from the design. */
  private readonly obeyed: Boundary;
  /** The arms that crossed each bound at the latest look. */
  private above = 0;
  private below = 0;

  constructor(parts: Parts) {
    const { boundary, test } = parts;
    this.parts = parts;
    this.counts = parts.counts;
    this.cost = parts.cost;
    this.obeyed = test ? { ...boundary, efficacy: boundary.efficacy.map(() => Infinity) } : boundary;
  }

  runTrial(random: Random): void {
    const { model, scales, test, selector, arms, data, counts } = this.parts;
    const { endpoint } = scales;
    const everyone = subjectsPerComparison(endpoint, arms.thetas.length);
    arms.reset();
    test?.reset();
    let active = arms.all;
    let rejected = 0;
    let selected = 0;
    let size = 0;
    for (let k = 0; ; k++) {
      const present = subjectsPerComparison(endpoint, countOf(active));
      size += data.draw(
        random,
        k,
        active,
        this.newFactor(k, active) ?? (model.reallocate ? everyone / present : 1),
      );
      this.compareWithBounds(k, active);
      rejected |= test ? test.step(k, arms.z, active) : this.above;
      counts.reject(k, rejected);
      const ends = k === this.obeyed.information.length - 1 || (rejected !== 0 && model.stopWhen === 'any');
      let next = ends ? 0 : active & ~rejected & ~this.below;
      if (test) next = stillOpen(test, k, arms.z, next);
      next = selector.select(k, arms.estimates, next);
      if (next === 0) {
        counts[endpoint.unit].add(size);
        arms.recordBias(
          counts,
          bestOf(arms.estimates, active | rejected),
          selected,
          endpoint.scale.direction,
        );
        counts.end(k);
        return;
      }
      counts.select(k, next);
      selected |= next;
      active = next;
    }
  }

  /** The re-estimated size of the last stage over its planned one. */
  private newFactor(k: number, active: number): number | undefined {
    const { resize, scales, boundary, arms, counts } = this.parts;
    if (!resize || k < boundary.information.length - 1) return undefined;
    const planned = scales.maxSize * (boundary.information[k] - boundary.information[k - 1]);
    const factor = resize(active, arms.estimates, () => scales.endpoint.informationAt(1)) / planned;
    if (factor > 1) counts.sizeIncreased.count++;
    return factor;
  }

  private compareWithBounds(k: number, active: number): void {
    const { data } = this.parts;
    this.above = 0;
    this.below = 0;
    for (let rest = active; rest !== 0; rest &= rest - 1) {
      const i = firstOf(rest);
      const decision = decide(this.obeyed, k, data.cumulativeZ(i), false);
      if (decision === 'stop-efficacy') this.above |= 1 << i;
      if (decision === 'stop-futility') this.below |= 1 << i;
    }
  }
}

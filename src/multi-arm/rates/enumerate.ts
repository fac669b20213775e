// Exact chances of a multi-arm trial of rates. Given the control's counts the arms are independent, so every likely
// path of the control is followed with the chances of one lead arm and of one of the others.

import type { Arms } from '../../../schemas/design/boundaries.ts';
import {
  addShifted,
  likelyCounts,
  likelyWidth,
  type Run,
  runsCost,
  runsOf,
} from '../../design/rates/counts.ts';
import type { BinomialTrial } from '../../design/rates/enumerate.ts';
import { sum } from '../../numerics/arrays.ts';
import { upperTails } from '../../numerics/binomial.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { regionsOf } from '../../sequential/regions.ts';
import { raised, type Stopping } from '../outcomes.ts';
import { type ArmState, chanceOf, leadingChances } from './arm-state.ts';

/** `rates.treatment` is that of the lead arm. */
export interface SeveralArms extends BinomialTrial {
  treatments: number;
  otherRate: number;
  /** +1 when more events are better. */
  direction: 1 | -1;
}

export interface ExactStopping extends Stopping {
  powers: { best: number; arm: number; any: number };
}

const added = (sizes: readonly Arms[], k: number, arm: keyof Arms): number =>
  sizes[k][arm] - (sizes[k - 1]?.[arm] ?? 0);

/** About how many multiplications `enumerateArms` takes. */
export function armsWork({ model, sizes, rates, otherRate, negligible }: SeveralArms): number {
  const widthOf = (size: number): number =>
    Math.max(likelyWidth(size, rates.treatment, negligible), likelyWidth(size, otherRate, negligible));
  let paths = 1;
  const byLook = sizes.map((size, k) => {
    const width = widthOf(size.treatment) + size.treatment * Math.abs(rates.treatment - otherRate);
    const tables =
      likelyWidth(size.control, rates.control, negligible) * runsCost(model, width) +
      10 * (size.control + size.treatment);
    const steps = paths * width * (2 * widthOf(added(sizes, k, 'treatment')) + 30);
    // Paths that are unlikely at several looks together are passed over.
    paths *= likelyWidth(added(sizes, k, 'control'), rates.control, negligible) / Math.sqrt(k + 1);
    return tables + steps + 60 * paths;
  });
  return sum(byLook);
}

/** The trial stops at the first benefit, or when no arm is left. */
export function enumerateArms(trial: SeveralArms, boundary: Boundary): ExactStopping {
  const { model, sizes, rates, otherRate, negligible, treatments, direction } = trial;
  const rest = treatments - 1;
  const stages = regionsOf(boundary).looks.map((regions, k) => {
    const reach = [rates.treatment, otherRate].map((rate) =>
      likelyCounts(sizes[k].treatment, rate, negligible),
    );
    const from = Math.min(...reach.map((counts) => counts.from));
    const width = Math.max(...reach.map((counts) => counts.from + counts.chances.length)) - from;
    const known: Run[][] = [];
    const runsAt = (control: number): Run[] => {
      known[control] ??= runsOf(model, regions, sizes[k], { control, treatment: from }, width);
      return known[control];
    };
    const steps = [rates.treatment, otherRate].map((rate) =>
      likelyCounts(added(sizes, k, 'treatment'), rate, negligible),
    );
    return {
      from,
      width,
      runsAt,
      steps,
      control: likelyCounts(added(sizes, k, 'control'), rates.control, negligible),
    };
  });
  const zeros = (): number[] => sizes.map(() => 0);
  const result: ExactStopping = {
    benefit: zeros(),
    noArmLeft: zeros(),
    running: zeros(),
    arms: zeros(),
    powers: { best: 0, arm: 0, any: 0 },
  };

  const visit = (k: number, events: number, weight: number, before: readonly ArmState[]): void => {
    const { from, width, runsAt, steps, control } = stages[k];
    const [lead, other] = before.map((arm, i): ArmState => {
      const chances = new Float64Array(width);
      steps[i].chances.forEach((chance, more) => {
        addShifted(chances, arm.chances, arm.from + steps[i].from + more - from, chance);
      });
      return { ...arm, from, chances };
    });
    const [leadTails, otherTails, bestTails] = [
      lead.chances,
      other.chances,
      leadingChances(lead, other, rest, direction),
    ].map(upperTails);
    const noneRejected = raised(1 - other.rejected, rest);
    const running = (1 - lead.rejected) * noneRejected - lead.dropped * raised(other.dropped, rest);
    result.running[k] += weight * running;
    result.arms[k] +=
      weight *
      (leadTails[0] * noneRejected +
        rest * otherTails[0] * (1 - lead.rejected) * raised(1 - other.rejected, rest - 1));
    control.chances.forEach((chance, more) => {
      const here = weight * chance;
      if (here < negligible) return;
      const count = events + control.from + more;
      const runs = runsAt(count);
      const [leadUp, otherUp] = [chanceOf(leadTails, runs, 'benefit'), chanceOf(otherTails, runs, 'benefit')];
      const stillNone = (1 - lead.rejected - leadUp) * raised(1 - other.rejected - otherUp, rest);
      result.benefit[k] += here * ((1 - lead.rejected) * noneRejected - stillNone);
      result.powers.arm += here * leadUp * noneRejected;
      result.powers.best += here * chanceOf(bestTails, runs, 'benefit');
      if (k === sizes.length - 1) return;
      const goingOn = (arm: ArmState, tails: Float64Array, up: number): ArmState => {
        const chances = arm.chances.slice();
        for (const run of runs) if (run.outcome !== 'continue') chances.fill(0, run.from, run.to);
        const out = chanceOf(tails, runs, 'futility') + chanceOf(tails, runs, 'harm');
        return { from, chances, rejected: arm.rejected + up, dropped: arm.dropped + out };
      };
      visit(k + 1, count, here, [goingOn(lead, leadTails, leadUp), goingOn(other, otherTails, otherUp)]);
    });
  };
  const start: ArmState = { from: 0, chances: Float64Array.of(1), rejected: 0, dropped: 0 };
  visit(0, 0, 1, [start, start]);

  result.benefit = result.benefit.map((chance) => Math.max(0, chance));
  result.noArmLeft = result.running.map((running, k) => {
    const ends = k === sizes.length - 1 || boundary.sides === 2 || boundary.futility[k] > -Infinity;
    return ends ? Math.max(0, running - result.benefit[k] - (result.running[k + 1] ?? 0)) : 0;
  });
  result.powers.any = Math.min(1, sum(result.benefit));
  return result;
}

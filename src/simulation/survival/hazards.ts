// When a subject leaves the trial, by an event or by dropping out, under piecewise constant hazards.
import type { SurvivalData } from '../../analysis/statistics/log-rank.ts';
import type { Random } from '../../numerics/random.ts';

/** A value that holds from a time since entry until the next step. The first is from 0. */
export interface Step {
  from: number;
  rate: number;
}

/** Two step functions multiplied: a control hazard and a hazard ratio that changes. */
export function multiplySteps(first: readonly Step[], second: readonly Step[]): Step[] {
  const at = (steps: readonly Step[], time: number): number =>
    steps.findLast(({ from }) => from <= time)?.rate ?? 0;
  const times = [...new Set([...first, ...second].map(({ from }) => from))].sort((a, b) => a - b);
  return times.map((from) => ({ from, rate: at(first, from) * at(second, from) }));
}

/** The inverse of the integral of a step function, for levels asked for in increasing order. */
export class StepInverse {
  /** The step that held the last level. */
  step = 0;
  private readonly starts: Float64Array;
  private readonly rates: Float64Array;
  private readonly levels: Float64Array;

  constructor(steps: readonly Step[]) {
    this.starts = Float64Array.from(steps, ({ from }) => from);
    this.rates = Float64Array.from(steps, ({ rate }) => rate);
    this.levels = new Float64Array(steps.length + 1);
    for (let j = 1; j < steps.length; j++) {
      this.levels[j] = this.levels[j - 1] + steps[j - 1].rate * (steps[j].from - steps[j - 1].from);
    }
    this.levels[steps.length] = Infinity;
  }

  /** Infinity when the last rate is 0 and the level is never reached. */
  timeAt(level: number): number {
    while (level > this.levels[this.step + 1]) this.step++;
    const { step } = this;
    return this.starts[step] + (level - this.levels[step]) / this.rates[step];
  }
}

/** The hazards of one arm. */
export class ArmExits {
  private readonly inverse: StepInverse;
  private readonly eventShares: Float64Array;

  constructor(hazards: readonly Step[], dropout: number) {
    this.inverse = new StepInverse(hazards.map(({ from, rate }) => ({ from, rate: rate + dropout })));
    this.eventShares = Float64Array.from(hazards, ({ rate }) => (rate > 0 ? rate / (rate + dropout) : 0));
  }

  /**
   * Fills rows `from` up to `to` in increasing order of time since entry. Ordered exponentials are sums of
   * spacings Eᵢ / (n − i) (Rényi 1953), so nothing needs sorting. One who never leaves is censored at the last double.
   */
  draw(random: Random, { time, event }: SurvivalData, from: number, to: number): void {
    const { inverse, eventShares } = this;
    let level = 0;
    inverse.step = 0;
    for (let row = from; row < to; row++) {
      level += random.exponential() / (to - row);
      const exit = inverse.timeAt(level);
      const share = eventShares[inverse.step];
      time[row] = exit < Infinity ? exit : Number.MAX_VALUE;
      event[row] = share === 1 ? 1 : Number(random.uniform() < share);
    }
  }
}

// When a subject leaves the trial, by an event or by dropping out, under piecewise constant hazards.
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

/** The exits of one arm, in increasing order of time since entry. */
export class ArmExits {
  /** One entry longer than the arm, to end on Infinity. */
  readonly times: Float64Array;
  /** 1 for an event, 0 for a dropout or a subject who never leaves. */
  readonly events: Uint8Array;
  private readonly inverse: StepInverse;
  private readonly eventShares: Float64Array;

  constructor(subjects: number, hazards: readonly Step[], dropout: number) {
    this.times = new Float64Array(subjects + 1).fill(Infinity);
    this.events = new Uint8Array(subjects);
    this.inverse = new StepInverse(hazards.map(({ from, rate }) => ({ from, rate: rate + dropout })));
    this.eventShares = Float64Array.from(hazards, ({ rate }) => (rate > 0 ? rate / (rate + dropout) : 0));
  }

  /** Ordered exponentials are sums of spacings Eᵢ / (n − i) (Rényi 1953), so nothing needs sorting. */
  draw(random: Random): void {
    const { times, events, inverse, eventShares } = this;
    const subjects = events.length;
    let level = 0;
    inverse.step = 0;
    for (let i = 0; i < subjects; i++) {
      level += random.exponential() / (subjects - i);
      times[i] = inverse.timeAt(level);
      const share = eventShares[inverse.step];
      events[i] = share === 1 || random.uniform() < share ? 1 : 0;
    }
  }
}

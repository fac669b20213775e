// The Kaplan-Meier estimator with Greenwood's variance, and the figures that are read from it.
import type { SurvivalData } from './log-rank.ts';
import { TimeOrder } from './time-order.ts';

/** The estimate from one event time until the next. */
export interface SurvivalStep {
  time: number;
  atRisk: number;
  events: number;
  survival: number;
  /** Greenwood: S² Σ d / (n (n − d)); 0 once S is 0. */
  variance: number;
}

export interface KaplanMeier {
  subjects: number;
  /** The longest time observed, censored or not. Past it the curve is unknown, unless it has reached 0. */
  longest: number;
  steps: SurvivalStep[];
}

export interface Estimate {
  estimate: number;
  variance: number;
}

/** The curve of one arm (1 is treatment) among the subjects in `order`, which lists them by increasing time. */
export function kaplanMeier(
  { time, event, treated }: SurvivalData,
  order: Uint32Array,
  arm: 0 | 1,
): KaplanMeier {
  let subjects = 0;
  for (let at = 0; at < order.length; at++) if (treated[order[at]] === arm) subjects++;
  const steps: SurvivalStep[] = [];
  let [atRisk, survival, greenwood, longest] = [subjects, 1, 0, 0];
  for (let at = 0; at < order.length; ) {
    const now = time[order[at]];
    let [leaving, events] = [0, 0];
    for (; at < order.length && time[order[at]] === now; at++) {
      if (treated[order[at]] !== arm) continue;
      leaving++;
      events += event[order[at]];
    }
    if (leaving > 0) longest = now;
    if (events > 0) {
      survival *= 1 - events / atRisk;
      if (events < atRisk) greenwood += events / (atRisk * (atRisk - events));
      steps.push({ time: now, atRisk, events, survival, variance: survival * survival * greenwood });
    }
    atRisk -= leaving;
  }
  return { subjects, longest, steps };
}

/** Both arms' curves, over all subjects. */
export function kaplanMeierByArm(data: SurvivalData): { control: KaplanMeier; treatment: KaplanMeier } {
  const order = new TimeOrder(data.time.length).sort(data.time, 0, data.time.length);
  return { control: kaplanMeier(data, order, 0), treatment: kaplanMeier(data, order, 1) };
}

/** Whether the data say what the curve is at `time`. */
export function reaches({ longest, steps }: KaplanMeier, time: number): boolean {
  return time <= longest || steps.at(-1)?.survival === 0;
}

export function survivalAt({ steps }: KaplanMeier, time: number): Estimate {
  const step = steps.findLast((candidate) => candidate.time <= time);
  return { estimate: step?.survival ?? 1, variance: step?.variance ?? 0 };
}

/** The area under the curve up to `time`, with the variance Σ A(t)² d / (n (n − d)), A being the area after t. */
export function restrictedMean({ steps }: KaplanMeier, time: number): Estimate {
  let [area, variance, until] = [0, 0, time];
  for (let j = steps.length - 1; j >= 0; j--) {
    const { time: from, atRisk, events, survival } = steps[j];
    if (from > time) continue;
    area += survival * (until - from);
    if (events < atRisk) variance += (area * area * events) / (atRisk * (atRisk - events));
    until = from;
  }
  return { estimate: area + until, variance };
}

/** Where the curve falls to one half: the middle of the stretch, if it rests there. Undefined if it never does. */
export function medianSurvival({ steps }: KaplanMeier): number | undefined {
  const j = steps.findIndex(({ survival }) => survival <= 0.5 + 1e-12);
  if (j < 0) return undefined;
  const rests = steps[j].survival > 0.5 - 1e-12 && j + 1 < steps.length;
  return rests ? (steps[j].time + steps[j + 1].time) / 2 : steps[j].time;
}

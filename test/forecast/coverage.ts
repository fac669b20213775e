// Trials simulated subject by subject, forecast at a cutoff, and followed to the target.
import { fitCounts } from '../../src/forecast/fit-counts.ts';
import { stateOfRows } from '../../src/forecast/fit-rows.ts';
import { predict } from '../../src/forecast/predict.ts';
import { BINS } from '../../src/forecast/time-grid.ts';
import { Random } from '../../src/numerics/random.ts';

const SUBJECTS = 400;
const TARGET = 260;

/** The design expects 0.8 entries a day and a median of 400 days. Each trial's own differ from those by about 20%. */
const BELIEF = {
  accrual: [{ duration: 500, rate: 0.8 }],
  eventHazards: new Float64Array(BINS).fill(Math.LN2 / 400),
  dropoutHazard: 1e-4,
  followUpDays: Infinity,
};

export interface Setting {
  /** The forecast is made on the day of this many events. */
  atEvents: number;
  shape?: number;
  /** The standard deviation of a subject's log hazard. */
  frailty?: number;
  fromCounts?: boolean;
}

function simulatedTrial(random: Random, shape: number, frailty: number) {
  const [rate, median] = [0.8, 340].map((value) => value * Math.exp(0.2 * random.normal()));
  let clock = 0;
  return Array.from({ length: SUBJECTS }, (_, i) => {
    clock += i === 0 ? random.uniform() : random.exponential() / rate;
    const hazardRatio = (i % 2 ? 0.7 : 1) * Math.exp(frailty * random.normal());
    const toEvent = median * (random.exponential() / (Math.LN2 * hazardRatio)) ** (1 / shape);
    const toLoss = random.exponential() / 1e-4;
    return {
      entry: Math.floor(clock),
      exit: Math.floor(clock + Math.min(toEvent, toLoss)),
      event: toEvent < toLoss,
    };
  });
}

function stateAt(trial, cutoff: number, fromCounts?: boolean) {
  const entered = trial.filter(({ entry }) => entry <= cutoff);
  if (!fromCounts) {
    const column = (value) => Float64Array.from(entered, value);
    const days = column(({ entry, exit }) => Math.min(exit, cutoff) - entry);
    const rows = {
      entry: column(({ entry }) => entry),
      days,
      event: column(({ exit, event }) => event && exit <= cutoff),
    };
    return stateOfRows(rows, cutoff, BELIEF);
  }
  const left = entered.filter(({ exit }) => exit <= cutoff);
  const events = left.filter(({ event }) => event).length;
  const soFar = { subjects: entered.length, events, dropouts: left.length - events };
  const accrualDays = (entered.length < SUBJECTS ? cutoff : entered.at(-1).entry) + 1;
  return {
    firstEntry: 0,
    cutoff,
    soFar,
    eventFit: fitCounts({ soFar, elapsed: cutoff + 1, accrualDays }, BELIEF).fit,
    warnings: [],
  };
}

/** The shares of trials whose 90% interval holds the true date, and whose accrual was still open. */
export function coverage({ atEvents, shape = 1, frailty = 0, fromCounts }: Setting, trials: number) {
  let [covered, open] = [0, 0];
  for (let seed = 0; seed < trials; seed++) {
    const trial = simulatedTrial(new Random(atEvents, seed), shape, frailty);
    const dates = trial
      .filter(({ event }) => event)
      .map(({ exit }) => exit)
      .sort((a, b) => a - b);
    const state = stateAt(trial, dates[atEvents - 1], fromCounts);
    const [{ lower, upper }] = predict(state, BELIEF, {
      targets: [TARGET],
      subjects: SUBJECTS,
      level: 0.9,
      responseDays: 0,
    }).targets;
    const truth = dates[TARGET - 1] * 86_400_000;
    covered += Number(truth >= Date.parse(lower) && (upper === null || truth <= Date.parse(upper)));
    open += Number(state.soFar.subjects < SUBJECTS);
  }
  return { covered: covered / trials, open: open / trials };
}

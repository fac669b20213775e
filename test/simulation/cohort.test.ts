import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { logRank } from '../../src/analysis/statistics/log-rank.ts';
import { eventsBy } from '../../src/endpoints/survival/expected-events.ts';
import { multiplyPiecewise } from '../../src/endpoints/survival/piecewise.ts';
import { Random } from '../../src/numerics/random.ts';
import { Cohort } from '../../src/simulation/survival/cohort.ts';
import { EventDates } from '../../src/simulation/survival/event-dates.ts';
import { selectRank } from '../../src/simulation/survival/ordering.ts';
import { Cell } from '../../src/simulation/tally.ts';
import { expectClose } from '../support/close.ts';
import { expectNear } from '../support/simulation.ts';

const controlHazards = [
  { from: 0, rate: 0.1 },
  { from: 3, rate: 0 },
  { from: 5, rate: 0.2 },
  { from: 14, rate: 0 },
];
const delayed = [
  { from: 0, rate: 1 },
  { from: 2, rate: 0.5 },
];
const population = {
  arms: { control: 40, treatment: 80 },
  accrual: [
    { duration: 4, rate: 5 },
    { duration: 2, rate: 0 },
    { duration: 5, rate: 20 },
  ],
  controlHazards,
  treatmentHazards: multiplyPiecewise(controlHazards, delayed),
  dropoutHazard: 0.03,
};

const eventsIn = ({ rows }: Cohort, order: Uint32Array, arm?: number) =>
  order.filter((row) => rows.event[row] && (arm ?? rows.treated[row]) === rows.treated[row]).length;

describe('a survival cohort', () => {
  it('multiplies a hazard by a ratio that changes', () => {
    expect(population.treatmentHazards.map(({ from, rate }) => [from, rate])).toEqual([
      [0, 0.1],
      [2, 0.05],
      [3, 0],
      [5, 0.1],
      [14, 0],
    ]);
  });

  it.each([0, 0.03])('has the subjects and events of the closed form, with dropout %f', (dropout) => {
    const cohort = new Cohort({ ...population, dropoutHazard: dropout });
    const random = new Random(1, 0);
    const [entered, control, treatment] = [new Cell(), new Cell(), new Cell()];
    for (let trial = 0; trial < 3000; trial++) {
      cohort.draw(random, new EventDates(120));
      entered.add(cohort.cut(8).length);
      const order = cohort.cut(20);
      control.add(eventsIn(cohort, order, 0));
      treatment.add(eventsIn(cohort, order, 1));
    }
    const expected = (pieces) => eventsBy(population.accrual, { pieces, multiplier: 1, dropout }, 20);
    expectNear(entered.mean(), 60);
    expectNear(control.mean(), expected(controlHazards) / 3);
    expectNear(treatment.mean(), (2 * expected(population.treatmentHazards)) / 3);
  });

  it('is cut at exactly the events asked for, with its rows in order and the plain log-rank test', () => {
    const cohort = new Cohort(population);
    const dates = new EventDates(120);
    const property = fc.property(fc.nat(), fc.integer({ min: 1, max: 40 }), (seed, step) => {
      dates.clear();
      cohort.draw(new Random(seed, 0), dates);
      for (let events = step; events < 130; events += step) {
        const date = dates.dateOf(Math.min(events, dates.count));
        const order = cohort.cut(date);
        const { excess, variance, entered } = cohort.logRank(date, 1.2);
        const plain = logRank(cohort.rows, order, 1.2);
        expectClose([excess, variance, entered], [plain.excess, plain.variance, order.length], 1e-11);
        expect(eventsIn(cohort, order)).toBe(Math.min(events, dates.count));
        const times = Array.from(order, (row) => cohort.rows.time[row]);
        expect(times.every((time, i) => time >= (times[i - 1] ?? 0))).toBe(true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });

  it('selects the value that sorting would, ties included', () => {
    const lists = fc.array(fc.integer({ min: 0, max: 20 }), { minLength: 1, maxLength: 60 });
    const property = fc.property(lists, fc.nat(), (list, n) => {
      const values = Float64Array.from(list);
      const rank = n % list.length;
      expect(selectRank(values.slice(), rank, 0, list.length - 1)).toBe(values.sort()[rank]);
    });
    fc.assert(property, { seed: 1 });
  });
});

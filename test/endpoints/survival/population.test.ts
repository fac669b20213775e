import { expect, test } from 'vitest';
import { idOf } from '../../../src/service/hash.ts';
import { refusalOf } from '../../support/analysis.ts';
import { expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { delayed, FOUR_WEIGHTS } from '../../support/survival.ts';

const dated = (endpoint: object, more = {}) =>
  design({ lookTimes: [18, 27, 36], maxSampleSize: 480, ...more, endpoint: { ...delayed, ...endpoint } });
const id = (made) => idOf('group-sequential', made.spec);

/** Σ over fine steps of those entered × those not lost × the fall in survival, extrapolated (Richardson). */
function integratedEvents(survival, ratio: number, lost: number, date: number, limit = Infinity) {
  const sum = (steps: number) => {
    const kinks = [0, 4, 6, 18, date - 12, date, limit].filter((time) => time <= Math.min(date, limit));
    const edges = [...new Set(kinks)].sort((a, b) => a - b);
    const treated = (time) =>
      time < 4 ? survival(time) : survival(4) * (survival(time) / survival(4)) ** ratio;
    let total = 0;
    edges.slice(1).forEach((to, j) => {
      const at = (step) => edges[j] + (to - edges[j]) * (step / steps) ** (j === 0 ? 8 : 1);
      for (let step = 0; step < steps; step++) {
        const middle = at(step + 0.5);
        total +=
          20 *
          Math.min(12, date - middle) *
          Math.exp(-lost * middle) *
          (treated(at(step)) - treated(at(step + 1)));
      }
    });
    return total;
  };
  return (4 * sum(2000) - sum(1000)) / 3;
}

const weibull = (shape: number) => (time: number) => 2 ** -((time / 9) ** shape);
const landmarks = (time: number) => (time < 6 ? 0.8 ** (time / 6) : 0.8 * 0.5 ** ((time - 6) / 12));

test.each([
  ['a falling Weibull hazard', { controlWeibull: { shape: 0.3, median: 9 } }, weibull(0.3)],
  [
    'a steep one',
    { controlWeibull: { shape: 6, median: 9 }, cureRate: 0.5 },
    (time) => 0.5 + 0.5 * weibull(6)(time),
  ],
  [
    'a cured share',
    { controlWeibull: { shape: 1.4, median: 9 }, cureRate: 0.3 },
    (time) => 0.3 + 0.7 * weibull(1.4)(time),
  ],
  [
    'landmarks',
    {
      controlSurvival: [
        { time: 6, survival: 0.8 },
        { time: 18, survival: 0.4 },
      ],
    },
    landmarks,
  ],
  ['a fixed follow-up', { controlWeibull: { shape: 0.7, median: 9 }, maxFollowUp: 15 }, weibull(0.7)],
])('expected events match numerical integration with %s', (_, stated, survival) => {
  const { looks } = dated(
    { controlMedian: undefined, treatmentDropoutHazard: 0.02, ...stated },
    { lookTimes: [14, 26] },
  );
  const wanted = [14, 26].map(
    (date) =>
      integratedEvents(survival, 1, 0.001, date, stated.maxFollowUp) +
      integratedEvents(survival, 0.6, 0.02, date, stated.maxFollowUp),
  );
  expectClose(
    looks.map((look) => look.events),
    wanted,
    1e-8,
  );
});

test('a fixed follow-up and dropout by arm give the events of lrstat 0.2.15', () => {
  const endpoint = { dropoutHazard: 0.001, treatmentDropoutHazard: 0.002, maxFollowUp: 15 };
  expectClose(
    dated(endpoint, { lookTimes: [20, 27] }).looks.map((look) => look.events),
    [223.55089695, 246.81109157],
    1e-7,
  );
});

test('what changes nothing leaves the id as it is, and a stored spec gives its own design', () => {
  const plain = {
    type: 'survival',
    hazardRatio: 0.7,
    controlMedian: 12,
    accrual: delayed.accrual,
    followUp: 20,
  };
  const wanted = id(design({ looks: 2, endpoint: plain }));
  for (const same of [
    { test: { name: 'log-rank' }, cureRate: 0, treatmentDropoutHazard: 0 },
    { test: { name: 'fleming-harrington', rho: 0, gamma: 0 }, dropout: { share: 0, time: 12 } },
    {
      hazardRatio: undefined,
      hazardRatios: [
        { from: 0, ratio: 0.7 },
        { from: 3, ratio: 0.7 },
      ],
    },
    { controlMedian: undefined, controlWeibull: { shape: 1, median: 12 } },
  ]) {
    expect(id(design({ looks: 2, endpoint: JSON.parse(JSON.stringify({ ...plain, ...same })) }))).toBe(
      wanted,
    );
  }
  for (const made of [
    dated({}, { minimumEvents: [220, 0, 380], spendingTimes: 'calendar' }),
    dated({ accrual: [{ rate: 30 }] }, { maxSampleSize: undefined }),
  ]) {
    expect(design(JSON.parse(JSON.stringify(made.spec)))).toEqual(made);
  }
});

test('a share lost by a time is a hazard, and identical strata are no strata', () => {
  const { spec } = dated({ dropoutHazard: undefined, dropout: { share: 0.05, time: 12 } });
  expectClose(Math.exp(-12 * spec.endpoint.dropoutHazard), 0.95, 1e-15);
  for (const tested of [undefined, { name: 'magirr-burman', delay: 6 }, { name: 'milestone', time: 17 }]) {
    expectClose(
      dated({ test: tested, strata: [{ share: 0.3 }, { share: 0.7 }] }).power,
      dated({ test: tested }).power,
      1e-10,
    );
  }
});

const rising = [
  { time: 6, survival: 0.7 },
  { time: 12, survival: 0.8 },
];

test.each([
  ['/endpoint/hazardRatios', 'no-answer', {}, { lookTimes: [3] }],
  ['/endpoint/hazardRatios', 'invalid', { hazardRatio: 0.7 }],
  ['/endpoint/hazardRatio', 'invalid', { hazardRatios: undefined, cureRate: 0.1 }],
  ['/endpoint/test/time', 'no-answer', { test: { name: 'milestone', time: 40 } }],
  ['/endpoint/test/time', 'no-answer', { test: { name: 'rmst', time: 20 } }],
  ['/endpoint/test/time', 'no-answer', { test: { name: 'rmst', time: 14 }, maxFollowUp: 12 }],
  ['/lookTimes/2', 'no-answer', { test: { name: 'milestone', time: 10 } }],
  ['/endpoint/nullEffect', 'invalid', { test: { name: 'rmst', time: 17 }, nullEffect: 1.2 }],
  ['/endpoint/strata', 'invalid', { strata: [{ share: 0.5 }, { share: 0.4 }] }],
  ['/endpoint/controlSurvival/1/survival', 'invalid', { controlMedian: undefined, controlSurvival: rising }],
  ['/endpoint/controlWeibull', 'invalid', { controlWeibull: { shape: 2, median: 9 } }],
  ['/endpoint/method', 'invalid', { method: 'schoenfeld' }],
  ['/endpoint/followUp', 'invalid', { followUp: 10 }],
  ['/lookTimes', 'invalid', {}, { looks: 3 }],
  ['/lookTimes/1', 'invalid', {}, { lookTimes: [20, 18] }],
  ['/minimumEvents/2', 'no-answer', {}, { minimumEvents: [0, 0, 480] }],
  ['/spendingTimes/2', 'invalid', {}, { spendingTimes: [0.3, 0.6, 0.9] }],
  ['/spendingTimes', 'invalid', {}, { spendingTimes: 'calendar', efficacy: { family: 'pocock' } }],
  ['/sides', 'invalid', { test: { name: 'max-combo', weights: FOUR_WEIGHTS } }, { sides: 2 }],
])('impossible input is refused at %s (%s)', (pointer, kind, endpoint, more = {}) => {
  const request = {
    lookTimes: [18, 27, 36],
    maxSampleSize: 480,
    ...more,
    endpoint: { ...delayed, ...endpoint },
  };
  expect(refusalOf(() => design(JSON.parse(JSON.stringify(request))))).toMatchObject({ pointer, kind });
});

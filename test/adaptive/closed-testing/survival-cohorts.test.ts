import { expect, test } from 'vitest';
import { expectClose } from '../../support/close.ts';
import { closedTest, cohorts, expectRefusal, hypothesesOf, inverseNormal, pluck } from '../support.ts';

const MEAN_TIME = { control: 10, slow: 12, fast: 17 };

/** Made-up subjects with tied times, censored at 20. */
const subjects = Array.from({ length: 240 }, (_, n) => {
  const arm = n < 150 ? ['control', 'slow', 'fast'][n % 3] : ['control', 'fast'][n % 2];
  const time = Math.ceil(-Math.log((((n * 37) % 101) + 1) / 102) * MEAN_TIME[arm]);
  return {
    cohort: n < 150 ? 1 : 2,
    arm,
    time: Math.min(time, 20),
    event: time <= 20,
    subgroups: n % 5 < 2 ? ['marker'] : [],
  };
});

/** From survdiff in R's survival 3.5.3. */
const [SLOW, FAST, FAST_LATER, POOLED, MARKER, MARKER_LATER] = [
  1.101067517089, 2.771284628637, 2.22719095462, 2.268276538379, 2.426584187118, 1.963244624221,
];

const combination = inverseNormal([1, 1]);
const trial = {
  intersection: 'dunnett',
  combination,
  control: 'control',
  hypotheses: [{ name: 'slow', lastCohort: 1 }, { name: 'fast' }],
  subjects,
};

test('each cohort’s log-rank test goes into the closed test', () => {
  const answer = cohorts(trial);
  expectClose(pluck(answer.comparisons, 'z'), [SLOW, FAST, FAST_LATER], 1e-11);
  const byHand = closedTest({
    intersection: 'dunnett',
    combination,
    hypotheses: hypothesesOf('z', [
      [SLOW, null],
      [FAST, FAST_LATER],
    ]),
  });
  expectClose(pluck(answer.intersections, 'p'), pluck(byHand.intersections, 'p'), 1e-11);
  expect(pluck(answer.hypotheses, 'rejected')).toEqual([false, true]);
});

test('the pooled intersection tests both arms together, then the selected one (Jennison 2022, 6.2)', () => {
  const answer = cohorts({ ...trial, intersection: 'pooled' });
  expectClose(pluck(answer.intersections[2].stages, 'z'), [POOLED, FAST_LATER], 1e-11);
});

test('a subgroup is tested beside the full population', () => {
  const hypotheses = [
    { name: 'all', arm: 'fast', lastCohort: 1 },
    { name: 'positive', arm: 'fast', subgroup: 'marker' },
  ];
  const answer = cohorts({
    ...trial,
    intersection: 'simes',
    hypotheses,
    subjects: subjects.filter(({ arm }) => arm !== 'slow'),
  });
  expectClose(pluck(answer.comparisons, 'z'), [FAST, MARKER, MARKER_LATER], 1e-11);
});

test('an endpoint for which a higher hazard is better turns the statistics round', () => {
  const answer = cohorts({ ...trial, endpoint: { type: 'survival', hazardRatio: 1.5 } });
  expectClose(pluck(answer.comparisons, 'z'), [-SLOW, -FAST, -FAST_LATER], 1e-11);
});

test.each([
  ['a dropped arm left out', { hypotheses: [{ name: 'fast' }] }, '/subjects/1/arm'],
  ['a dropped arm not marked', { hypotheses: [{ name: 'slow' }, { name: 'fast' }] }, '/hypotheses/0'],
  ['the control as a treatment', { control: 'fast' }, '/hypotheses/1/arm'],
  [
    'Dunnett across populations',
    { hypotheses: [{ name: 'slow' }, { name: 'fast', subgroup: 'marker' }] },
    '/intersection',
  ],
  ['early rejection', { combination: inverseNormal([1, 1], { efficacy: {} }) }, '/combination'],
  ['an unplanned cohort', { combination: inverseNormal([1]) }, '/subjects/150/cohort'],
])('%s is refused', (_, change, pointer) => {
  expectRefusal(() => cohorts({ ...trial, ...change }), pointer);
});

test('an enriched cohort does not test the full population', () => {
  const enriched = (lastCohort?: number) =>
    cohorts({
      ...trial,
      intersection: 'simes',
      hypotheses: [
        { name: 'all', arm: 'fast', lastCohort },
        { name: 'positive', arm: 'fast', subgroup: 'marker' },
      ],
      subjects: subjects.filter(
        ({ arm, cohort, subgroups }) => arm !== 'slow' && (cohort === 1 || subgroups.length > 0),
      ),
    });
  expectRefusal(() => enriched(), '/hypotheses/0/lastCohort');
  expectClose(pluck(enriched(1).comparisons, 'z'), [FAST, MARKER, MARKER_LATER], 1e-11);
});

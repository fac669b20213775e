// Figures from R on the seeded rows cut at both dates: survdiff and coxph of survival 3.5, t.test and prop.test.
import { expect, test } from 'vitest';
import { asCsv } from '../../bench/trial-rows.ts';
import { field, refusalOf, rowAnalysis } from '../support/analysis.ts';
import { codes, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { changed, QUERY, ROWS, survivalOf } from '../support/trial.ts';

const estimates = ({ looks }) => looks.map(({ effect, standardError }) => [Math.log(effect), standardError]);

test.each([
  [
    undefined,
    [
      [-8.22776034069, 15.62319404835],
      [-13.93538871542, 34.37680349621],
    ],
  ],
  [
    'region',
    [
      [-8.847194280366, 15.28522383997],
      [-14.23333096701, 33.7259636194],
    ],
  ],
  [
    'region,grade',
    [
      [-8.190991425967, 14.8356151907],
      [-13.47670990567, 33.22581852982],
    ],
  ],
])('the log-rank test with strata %s', (strata, figures) => {
  const answer = survivalOf(ROWS, { strata });
  expect([field(answer, 'sampleSize'), field(answer, 'events')]).toEqual([
    [247, 300],
    [63, 139],
  ]);
  expectClose(
    field(answer, 'z'),
    figures.map(([excess, variance]) => -excess / Math.sqrt(variance)),
    1e-10,
  );
  expectClose(
    estimates(answer),
    figures.map(([excess, variance]) => [excess / variance, variance ** -0.5]),
    1e-10,
  );
  expectClose(field(answer, 'fraction'), [63 / 250, 139 / 250], 1e-14);
  const byInformation = survivalOf(ROWS, { strata, fractionBy: 'information' });
  expectClose(
    field(byInformation, 'fraction'),
    figures.map(([, variance]) => variance / 62.5),
    1e-10,
  );
});

const ADJUSTED = [
  [-0.6506280417448, 0.270796531077],
  [-0.4333472975865, 0.1766269195715],
];

test.each([
  [
    { model: 'cox' },
    [
      [-0.5439353318145, 0.2648184481621],
      [-0.4109587508959, 0.1741800009783],
    ],
  ],
  [{ strata: 'region', covariates: 'age,grade' }, ADJUSTED],
])('the Cox model with %j', (query, figures) => {
  const answer = survivalOf(ROWS, query);
  expectClose(estimates(answer), figures, 1e-9);
  expect([answer.data.method, codes(answer)]).toEqual(['cox', []]);
});

test('Efron’s correction, with times in hundreds of days', () => {
  const rows = changed(({ entry, time, event }) => {
    const followed = (Date.parse('2022-06-30') - Date.parse(entry)) / 86_400_000;
    return { time: Math.ceil(Math.min(time, followed) / 100), event: time <= followed ? event : 0 };
  });
  const answer = survivalOf(rows, { cutoffs: undefined, strata: 'region', covariates: 'age,grade' });
  expectClose(estimates(answer), [[-0.3924061767723, 0.1753616188974]], 1e-9);
});

test('numbered categories, a huge offset and redundant covariates change nothing', () => {
  const rows = changed(({ grade, age }) => ({
    grade: ['middle', 'low', 'high'].indexOf(grade),
    age: 1e9 + 10 * age,
    study: 7,
  }));
  const answer = survivalOf(rows, {
    strata: 'region',
    covariates: 'age,grade,region,study',
    factors: 'grade',
  });
  expectClose(estimates(answer), ADJUSTED, 1e-8);
  expect(codes(answer)).toEqual(['covariate-redundant', 'covariate-redundant']);
});

test.each([
  ['yes', 'no'],
  ['1', '0'],
])('a category without events (%s) warns, and gives the limit', (yes, no) => {
  const rows = changed(({ event }, i) => ({ rare: event === '0' && (i + 1) % 7 === 0 ? yes : no }));
  const answer = survivalOf(rows, { covariates: 'age,rare' });
  expectClose(
    estimates(answer),
    [
      [-0.5675515558596, 0.2666975778972],
      [-0.3825622974949, 0.1742008580758],
    ],
    1e-8,
  );
  expect(codes(answer)).toEqual(['coefficient-infinite', 'coefficient-infinite']);
});

test('an arm without events has a log-rank test, but no Cox fit', () => {
  const rows = changed(({ arm, event }) => ({ event: arm === 'drug' ? '0' : event }));
  expect(codes(survivalOf(rows, { cutoffs: '2021-10-31' }))).toContain('no-events-in-arm');
  expect(refusalOf(() => survivalOf(rows, { covariates: 'age' }))).toMatchObject({
    kind: 'no-answer',
    pointer: '/cutoffs/0',
    detail: expect.stringContaining('does not converge'),
  });
});

test.each([
  ['no events', changed(() => ({ event: '0' })), {}, /no events/],
  [
    'a covariate that is the arm',
    changed(({ arm }) => ({ kit: arm })),
    { covariates: 'kit' },
    /cannot tell the treatment/,
  ],
  ['a stratum for each subject', ROWS, { strata: 'subject' }, /no information/],
  ['a category for each subject', ROWS, { covariates: 'subject' }, /300 coefficients/],
  ['a cutoff before any entry', ROWS, { cutoffs: '2020-06-30' }, /first entry is on 2021-01/],
  ['a cutoff that adds no event', ROWS.slice(0, 200), { cutoffs: '2024-01-31,2024-06-30' }, /must grow/],
])('%s has no answer', (_, rows, query, detail) => {
  expect(refusalOf(() => survivalOf(rows, query))).toMatchObject({
    kind: 'no-answer',
    detail: expect.stringMatching(detail),
  });
});

const responses = (endpoint: object, query: object, maxSampleSize = 2000) =>
  rowAnalysis(design({ looks: 10, maxSampleSize, endpoint }), asCsv(ROWS), { ...QUERY, ...query });
const normal = { type: 'normal', difference: 0.5, sd: 4, test: 't' };

test('means: pooled, Welch’s and one arm', () => {
  const pooled = responses(normal, { responseColumn: 'score' });
  expectClose(
    [field(pooled, 't'), field(pooled, 'degreesOfFreedom')],
    [
      [2.672474340701, 3.461973415525],
      [245, 298],
    ],
    1e-10,
  );
  const welch = responses({ ...normal, treatmentSd: 5 }, { responseColumn: 'score' });
  expectClose(
    [field(welch, 't'), field(welch, 'degreesOfFreedom')],
    [
      [2.682109648059, 3.483619660109],
      [242.1590436172, 292.3120663388],
    ],
    1e-9,
  );
  const single = responses(
    { ...normal, arms: 1, difference: 11, nullEffect: 10 },
    { responseColumn: 'score', control: undefined, treatment: 'drug' },
  );
  expectClose(field(single, 't'), [3.700955655367, 3.751283137886], 1e-10);
});

test('rates, and responses that come some days after entry', () => {
  const binary = { type: 'binary', controlRate: 0.35, treatmentRate: 0.5 };
  const answer = responses(binary, { responseColumn: 'responded' });
  expectClose(field(answer, 'z'), [2.010168125549, 2.548460178788], 1e-10);
  expect(answer.looks[1]).toMatchObject({
    control: { n: 165, events: 59 },
    treatment: { n: 135, events: 68 },
  });
  const delayed = responses(binary, { responseColumn: 'responded', cutoffs: '2021-11-30', responseDays: 30 });
  expectClose(field(delayed, 'z'), [2.010168125549], 1e-10);
});

test('the day of the cutoff counts, for entries and for events', () => {
  const file =
    'id,arm,entry,time,event\n1,placebo,2021-01-01,9,1\n2,drug,2021-01-01,10,1\n3,drug,2021-01-10,5,1\n4,drug,2021-01-11,5,1\n';
  const { looks, data } = survivalOf(file, { cutoffs: '2021-01-10' });
  expect(looks[0]).toMatchObject({ control: { n: 1, events: 1 }, treatment: { n: 2, events: 0 }, z: 1 });
  expect(data).toMatchObject({
    rows: 4,
    used: 3,
    leftOut: [{ reason: 'after-cutoff', count: 1, firstRows: [5] }],
  });
});

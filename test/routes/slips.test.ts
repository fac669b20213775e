// Likely slips draw a warning on every route that can meet them, and the same requests put right draw none.
import { describe, expect, test } from 'vitest';
import { codes } from '../support/close.ts';
import { useService } from '../support/service.ts';

const service = useService();
const survival = { type: 'survival', hazardRatio: 0.7 };
const futility = { family: 'hwang-shih-decani', gamma: -2 };
const pipelines = (sizes: number[]) =>
  sizes.map((observed, k) => ({ observed, pipeline: k < sizes.length - 1 ? observed / 10 : 0 }));
const combination = { method: 'inverse-normal', weights: [1, 1], futility: { family: 'fixed', values: [0] } };

const KINDS = [
  { path: '/designs', more: { futility }, looks: (sizes) => sizes, look: (z) => ({ z }) },
  { path: '/designs/optimal', more: { inflationFactor: 1.1 }, looks: (sizes) => sizes, look: (z) => ({ z }) },
  {
    path: '/designs/multi-arm',
    more: { futility, treatments: 2 },
    looks: (sizes) => sizes,
    look: (z) => ({ z: [z, 1] }),
  },
  {
    path: '/designs/delayed-response',
    more: { futility },
    looks: pipelines,
    look: (z) => ({ z, pipeline: 0.03 }),
  },
];

describe.each(KINDS)('$path', ({ path, more, looks, look }) => {
  const request = { looks: looks([1 / 3, 2 / 3, 1]), endpoint: survival, ...more };
  const analysed = async (body: object) =>
    codes(await service.ok(`/designs/${(await service.ok(path, request)).id}/analyses`, body));

  test('β as the power', async () => {
    expect(codes(await service.ok(path, { ...request, power: 0.2 }))).toContain('low-power');
  });

  test('events as the looks, which the stored design knows nothing of', async () => {
    for (const _ of ['first', 'repeated']) {
      const answer = await service.ok(path, { ...request, looks: looks([200, 400, 600]) });
      expect(codes(answer)).toContain('looks-rescaled');
      expect(codes((await service.http.get(`/designs/${answer.id}`)).body)).not.toContain('looks-rescaled');
    }
    expect(codes(await service.ok(path, request))).toEqual([]);
  });

  test('the latest look alone', async () => {
    expect(await analysed({ looks: [{ ...look(1.5), fraction: 0.66 }] })).toContain('earlier-looks-missing');
    expect(await analysed({ looks: [{ ...look(1.5), fraction: 0.45 }] })).not.toContain(
      'earlier-looks-missing',
    );
  });

  test('a log-rank z in its usual sign', async () => {
    expect(await analysed({ looks: [{ ...look(-1.8), fraction: 0.34 }] })).toContain('check-sign');
    expect(await analysed({ looks: [{ ...look(1.8), fraction: 0.34 }] })).toEqual([]);
  });
});

test.each([
  [{ looks: [200, 300, 400], maxEvents: 400, endpoint: survival }],
  [{ looks: [50, 100], maxSampleSize: 200, endpoint: { type: 'normal', difference: 0.5, sd: 1 } }],
  [{ looks: [1, 2, 3] }],
  [{ looks: 3, sides: 2, alpha: 0.05, futility: { family: 'fixed', values: [null, 0.5] } }],
])('a design that is what was asked for has no warning (%#)', async (request) => {
  expect((await service.design(request)).warnings).toEqual([]);
});

const oddsRatios = { type: 'binary', controlRate: 0.2, treatmentRate: 0.3, scale: 'odds-ratio' };
const unlogged = [{ estimate: 0.95, standardError: 0.2 }];
const bare = [{ z: -1.8, events: 120 }];
const dropped = (p: number) => ({ stages: [{ p }, null] });
const twoOf = (stages: object[]) => [
  { name: 'a', stages },
  { name: 'b', stages: [{ p: 0.1 }] },
];

test.each([
  ['looks-rescaled', '/designs', { looks: [3] }],
  [
    'looks-rescaled',
    '/designs/graph',
    { hypotheses: [{ name: 'OS', weight: 1, design: { looks: [200, 400], endpoint: survival } }] },
  ],
  [
    'looks-rescaled',
    '/designs',
    {
      looks: [12, 24, 36],
      endpoint: { ...survival, controlMedian: 12, accrual: { duration: 24, rate: 1 }, followUp: 12 },
    },
  ],
  ['bound-has-no-effect', '/designs', { looks: 2, sides: 2, futility: { family: 'fixed', values: [0] } }],
  ['bound-has-no-effect', '/designs', { looks: 3, futility: { family: 'fixed', values: [-20, 0] } }],
  [
    'bound-has-no-effect',
    '/designs/multi-arm',
    { treatments: 2, looks: 2, futility: { ...futility, skipLooks: [1] } },
  ],
  [
    'ratio-not-logged',
    '/adaptive/combination-tests',
    { combination, endpoint: oddsRatios, stages: unlogged },
  ],
  [
    'ratio-not-logged',
    '/adaptive/sample-size',
    { combination, endpoint: oddsRatios, stages: unlogged, nextStageSize: 200 },
  ],
  [
    'ratio-not-logged',
    '/adaptive/closed-tests',
    { combination, intersection: 'simes', endpoint: oddsRatios, hypotheses: twoOf(unlogged) },
  ],
  ['check-sign', '/adaptive/combination-tests', { combination, endpoint: survival, stages: bare }],
  [
    'check-sign',
    '/adaptive/sample-size',
    { combination, endpoint: survival, stages: bare, nextStageSize: 200 },
  ],
  [
    'check-sign',
    '/adaptive/closed-tests',
    { combination, intersection: 'simes', endpoint: survival, hypotheses: twoOf(bare) },
  ],
  [
    'low-power',
    '/adaptive/sample-size',
    { combination, endpoint: survival, stages: [{ p: 0.2 }], targetPower: 0.2 },
  ],
  ['low-power', '/adaptive/select-best', { treatments: 3, sd: 1, effect: 0.4, power: 0.2 }],
  [
    'extreme-p',
    '/adaptive/closed-tests',
    {
      combination,
      intersection: 'bonferroni',
      hypotheses: [
        { name: 'a', stages: [{ p: 0.4 }, { z: 6 }] },
        { name: 'b', ...dropped(0.5) },
        { name: 'c', ...dropped(0.6) },
      ],
    },
  ],
  [
    'earlier-looks-missing',
    '/multiplicity/sequential-graph',
    { hypotheses: [{ name: 'a', weight: 1, plannedLooks: 3, looks: [{ fraction: 1, p: 0.024 }] }] },
  ],
])('%s on %s (%#)', async (code, path, request) => {
  expect(codes(await service.ok(path, request))).toContain(code);
});

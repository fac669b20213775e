// The five forms of a look, and what is refused or warned of.
import { describe, expect, test } from 'vitest';
import { analysis, field, refusalOf } from '../../support/analysis.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';

const rates = (control: number[], treatment: number[]) => ({
  control: { n: control[1], events: control[0] },
  treatment: { n: treatment[1], events: treatment[0] },
});
const binary = (more = {}, looks = 3) =>
  design({
    looks,
    maxSampleSize: 250 * looks,
    endpoint: { type: 'binary', controlRate: 0.4, treatmentRate: 0.5, ...more },
  });
const normal = (more = {}, looks = 3) =>
  design({ looks, maxSampleSize: 20 * looks, endpoint: { type: 'normal', difference: 2, sd: 2, ...more } });
const survival = design({
  looks: 3,
  maxEvents: 300,
  endpoint: { type: 'survival', hazardRatio: 0.7, allocationRatio: 2 },
});
const arm = (n: number, mean: number, sd?: number) => ({ n, mean, sd });

describe('rates against gsDesign’s testBinomial and ciBinomial', () => {
  test.each([
    ['difference', -0.1, 1.764336215443, [-0.112168, 0.133445]],
    ['risk-ratio', 0.8, 1.815186648814, [0.784404, 1.340169]],
    ['odds-ratio', 0.7, 1.580216809741, [0.636057, 1.716191]],
  ])('%s with a margin', (scale, nullEffect, z, limits) => {
    const { looks, inference } = analysis(binary({ scale, nullEffect }, 1), [rates([55, 120], [61, 130])]);
    expectClose(looks[0].z, z, 1e-9);
    // ciBinomial stops its search at about 1e-4.
    expectClose([inference.lower, inference.upper], limits, 1e-4);
  });

  test('no events at all still tests a margin', () => {
    const plan = binary({ controlRate: 0.02, treatmentRate: 0.02, nullEffect: 0.05 }, 1);
    const answer = analysis(plan, [rates([0, 100], [0, 100])], { final: true });
    expectClose(answer.looks[0].z, 2.294157338706, 1e-9);
    // Wilson's limit for 0 of 100.
    expectClose(answer.inference.upper, 1.959964 ** 2 / (100 + 1.959964 ** 2), 1e-7);
    expect(codes(answer)).toContain('extreme-rate');
  });
});

test('a t test that stops at its first look gives the t interval', () => {
  const { inference, looks } = analysis(normal({ test: 't' }), [
    { control: arm(10, 0, 2), treatment: arm(10, 6, 2) },
  ]);
  const half = 2.10092204024 * Math.sqrt(0.8); // R: qt(0.975, 18)
  expectClose([inference.lower, inference.medianUnbiased, inference.upper], [6 - half, 6, 6 + half], 1e-8);
  expectClose([looks[0].t, looks[0].degreesOfFreedom], [6 / Math.sqrt(0.8), 18], 1e-12);
});

test('the same result in different forms gives the same answer', () => {
  const standardError = Math.sqrt(9 / (2 * 100));
  const forms = [
    { hazardRatio: 0.75, events: 100 },
    { z: -Math.log(0.75) / standardError, events: 100 },
    { z: -Math.log(0.75) / standardError, fraction: 1 / 3 },
    { estimate: Math.log(0.75), standardError },
  ].map((look) => analysis(survival, [look]));
  const figures = ({ looks: [look], conditionalPower, targetEvents }) => [
    look.z,
    look.effect,
    look.repeatedP,
    look.repeatedInterval.upper,
    conditionalPower.design,
    targetEvents,
  ];
  for (const form of forms) expectClose(figures(form), figures(forms[0]).with(1, 0.75), 1e-9);

  const plan = normal({ test: 't' });
  const [byArms] = analysis(plan, [{ control: arm(10, 0, 2), treatment: arm(10, 1, 2) }]).looks;
  const [byEstimate] = analysis(plan, [
    { estimate: 1, standardError: Math.sqrt(0.8), degreesOfFreedom: 18 },
  ]).looks;
  const [byZ] = analysis(plan, [{ z: byArms.z, sampleSize: 20 }]).looks;
  expectClose([byEstimate.z, byZ.effect], [byArms.z, 1], 1e-9);
});

test('a z test without sd uses the design’s, and with few subjects warns of an estimated one', () => {
  expectClose(field(analysis(normal(), [{ control: arm(8, 0), treatment: arm(8, 1) }]), 'z'), [1], 1e-12);
  expect(codes(analysis(normal(), [{ control: arm(8, 0, 2), treatment: arm(8, 1, 2) }]))).toEqual([
    'variance-estimated',
  ]);
});

test('a z with the wrong sign shows in the effect', () => {
  const answer = analysis(survival, [{ z: -2.5, events: 100 }]);
  expect(answer.looks[0].effect).toBeGreaterThan(1);
  expect(codes(answer)).toEqual(['effect-favours-control']);
});

test('a ratio with an empty cell is finite, and says why', () => {
  const answer = analysis(binary({ scale: 'risk-ratio' }), [rates([0, 100], [9, 100])]);
  expectClose(answer.looks[0].z, 0.09 / Math.sqrt((0.045 * 0.955) / 50), 1e-12);
  expect(Number.isFinite(answer.looks[0].repeatedInterval.upper)).toBe(true);
  expect(codes(answer)).toContain('extreme-rate');
});

test('a non-binding futility bound can be overruled, and a binding one cannot', () => {
  const plan = (binding) => design({ looks: 3, futility: { family: 'fixed', values: [0, 0], binding } });
  const looks = [
    { z: -0.5, fraction: 1 / 3 },
    { z: 3, fraction: 2 / 3 },
  ];
  const stopped = analysis(plan(false), looks.slice(0, 1));
  expect([stopped.decision, stopped.conditionalPower.design > 0]).toEqual(['stop-futility', true]);
  const overruled = analysis(plan(false), looks);
  expect(codes(overruled)).toEqual(['futility-overruled']);
  expectClose(overruled.inference.p, analysis(design({ looks: 3 }), looks).inference.p, 1e-12);
  expect(refusalOf(() => analysis(plan(true), looks)).detail).toMatch(/stopped at look 1.*overrun/);
});

test('a look without an efficacy bound has no repeated limits, and says so', () => {
  const answer = analysis(design({ looks: 3, efficacy: { family: 'lan-demets-pocock', skipLooks: [1] } }), [
    { z: 5, fraction: 0.3 },
  ]);
  expect(answer.looks[0]).toMatchObject({
    decision: 'continue',
    repeatedP: 1,
    repeatedInterval: { lower: null, upper: null },
  });
  expect(codes(answer)).toEqual(['no-repeated-interval']);
});

const widening = [
  { control: arm(10, 0, 2), treatment: arm(10, 1, 2) },
  { control: arm(12, 0, 2.6), treatment: arm(12, 1, 2.6) },
];

test('estimated information that falls is a warning by count', () => {
  expect(codes(analysis(normal({ test: 't' }), widening))).toEqual(['information-falls']);
});

test.each([
  [
    'falling information',
    normal(),
    widening,
    { fractionBy: 'information' },
    'no-answer',
    '/looks/1',
    /must grow/,
  ],
  [
    'falling events',
    survival,
    [
      { z: 1, events: 90 },
      { z: 1, events: 80 },
    ],
    {},
    'no-answer',
    '/looks/1',
    /from 90 .* to 80/,
  ],
  ['no events', binary(), [rates([0, 50], [0, 50])], {}, 'no-answer', '/looks/0', /rates are 0 or 1/],
  [
    'all events',
    binary({ scale: 'odds-ratio' }),
    [rates([50, 50], [50, 50])],
    {},
    'no-answer',
    '/looks/0',
    /rates are 0 or 1/,
  ],
  [
    'a Wald ratio of 0',
    binary({ scale: 'risk-ratio', test: 'wald' }),
    [rates([5, 50], [0, 50])],
    {},
    'no-answer',
    '/looks/0',
    /test: score/,
  ],
  [
    'more events than subjects',
    binary(),
    [rates([60, 50], [5, 50])],
    {},
    'invalid',
    '/looks/0/control/events',
    /at most n/,
  ],
  [
    'no spread',
    normal(),
    [{ control: arm(9, 1, 0), treatment: arm(9, 2, 0) }],
    {},
    'no-answer',
    '/looks/0',
    /do not vary/,
  ],
  [
    'a t test without sd',
    normal({ test: 't' }),
    [{ control: arm(9, 1), treatment: arm(9, 2) }],
    {},
    'invalid',
    '/looks/0/treatment/sd',
    /missing/,
  ],
  [
    'rates for means',
    normal(),
    [rates([5, 50], [5, 50])],
    {},
    'invalid',
    '/looks/0/treatment',
    /normal endpoint/,
  ],
  ['one arm of two', normal(), [{ treatment: arm(9, 2, 1) }], {}, 'invalid', '/looks/0/control', /two arms/],
  ['two forms', survival, [{ z: 1, p: 0.1, events: 90 }], {}, 'invalid', '/looks/0/p', /does not go with z/],
  ['no outcome', survival, [{ events: 90 }], {}, 'invalid', '/looks/0', /no outcome/],
  ['no size', survival, [{ z: 1 }], {}, 'invalid', '/looks/0', /no size/],
  ['half an estimate', survival, [{ estimate: 1 }], {}, 'invalid', '/looks/0/standardError', /missing/],
  [
    'a logarithm as an effect',
    survival,
    [{ z: 1, events: 90 }],
    { effects: [-0.3] },
    'invalid',
    '/effects/0',
    /not its logarithm/,
  ],
  [
    'mixed units',
    survival,
    [{ estimate: -700, standardError: 0.2 }],
    {},
    'no-answer',
    '/looks/0',
    /same units/,
  ],
  [
    'a look after a rejection',
    survival,
    [
      { z: 5, events: 90 },
      { z: 5, events: 99 },
    ],
    {},
    'no-answer',
    '/looks/1',
    /overrun/,
  ],
])('refuses %s', (_, plan, looks, options, kind, pointer, detail) => {
  expect(refusalOf(() => analysis(plan, looks, options))).toEqual({
    kind,
    pointer,
    detail: expect.stringMatching(detail),
  });
});

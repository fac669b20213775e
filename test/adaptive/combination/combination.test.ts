import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Combination } from '../../../schemas/adaptive/combination.ts';
import { finalEstimates } from '../../../src/adaptive/combination/estimation.ts';
import { planCombination } from '../../../src/adaptive/combination/plan.ts';
import { endpointOrDefault } from '../../../src/adaptive/stages/read-stages.ts';
import { Random } from '../../../src/numerics/random.ts';
import { validatorFor } from '../../../src/service/validation/validator.ts';
import { codes, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { combine, expectRefusal, inverseNormal, pluck, stagesOf } from '../support.ts';

const pocock = { efficacy: { family: 'lan-demets-pocock' } };
const fisher = { method: 'fisher', spent: [0.01, 0.025] };
const means = [
  { estimate: 0.35, standardError: Math.sqrt(2 / 40) },
  { estimate: 0.42, standardError: Math.sqrt(2 / 60) },
];
const limits = ({ lower, upper }) => [lower, upper];
const inference = (answer) => [answer.p, ...limits(answer.interval), answer.medianUnbiased];
/** rpact finds standardised limits, and multiplies them by the standard deviation of both stages' data together. */
const RPACT_SD = Math.sqrt((196 + 24 * 0.07 ** 2) / 198);
const fromRpact = (p: number, ...effects: number[]) => [p, ...effects.map((effect) => effect / RPACT_SD)];
const repeated = (answer) => answer.stages.map((stage) => limits(stage.repeatedInterval));

test('an inverse normal test with early rejection agrees with rpact 3.3.4', () => {
  const combination = inverseNormal([1, 1], pocock);
  const answer = combine({ combination, stages: means });
  expectClose(inference(answer), fromRpact(0.017093048572, 0.0315151757, 0.655166999, 0.364803901), 1e-6);
  expectClose(
    repeated(answer),
    [
      [-0.13231969, 0.83231969],
      [0.07568635, 0.70138509],
    ],
    1e-6,
  );
  const interim = combine({ combination, stages: means.slice(0, 1) });
  expectClose(interim.conditionalRejection, 0.0608829401, 1e-7);
  expect([interim.decision, interim.p, interim.interval]).toEqual(['continue', undefined, undefined]);
});

test('so does one with a binding futility bound, whose repeated intervals do not count on it', () => {
  const combination = inverseNormal([1, 1], {
    ...pocock,
    futility: { family: 'fixed', values: [0.5], binding: true },
  });
  const answer = combine({ combination, stages: means });
  expectClose(inference(answer), fromRpact(0.0170558087, 0.0317639343, 0.663538319, 0.36685576), 1e-6);
  expectClose(repeated(answer)[1], [0.07568635, 0.70138509], 1e-6);
});

test('stage-wise t statistics agree with rpact 3.3.4, in each of their forms', () => {
  const combination = inverseNormal([1, 1], pocock);
  const endpoint = { type: 'normal', difference: 0.5, sd: 2, test: 't' };
  const arm = (n: number, mean: number) => ({ n, mean, sd: 1 });
  const forms = [
    means.map((stage, k) => ({ ...stage, degrees: [78, 118][k] })),
    means.map(({ estimate, standardError }, k) => ({
      t: estimate / standardError,
      degrees: [78, 118][k],
      information: standardError ** -2,
    })),
    [
      { control: arm(40, 0), treatment: arm(40, 0.35) },
      { control: arm(60, 0), treatment: arm(60, 0.42) },
    ],
  ];
  for (const stages of forms) {
    const answer = combine({ combination, stages, endpoint });
    expectClose(answer.p, 0.0173019414, 1e-8);
    expectClose(
      repeated(answer),
      [
        [-0.14121351, 0.84121351],
        [0.07284277, 0.70427269],
      ],
      1e-6,
    );
    expect(codes(answer)).toEqual(['approximate-interval']);
  }
});

test('Fisher’s test agrees with rpact 3.3.4', () => {
  const answer = combine({ combination: fisher, stages: means });
  expectClose(answer.p, 0.0128987313447, 1e-12);
  expectClose(
    repeated(answer),
    [
      [-0.17018723, 0.8701872],
      [0.07563227, 0.70610459],
    ],
    1e-6,
  );
  const three = { method: 'fisher', spent: [0.01, 0.02, 0.025], futilityP: [0.5, 0.6] };
  expectClose(
    combine({ combination: three, stages: [means[0]] }).conditionalRejection,
    0.0638183526822,
    1e-11,
  );
});

test('cumulative log-rank statistics agree with rpact 3.3.4', () => {
  const combination = inverseNormal([1, 1], { efficacy: {} });
  const endpoint = { type: 'survival', hazardRatio: 0.7 };
  const looks = [
    { z: 1.4, events: 80 },
    { z: 2.5, events: 200 },
  ];
  const asRatios = looks.map(({ z, events }) => ({
    hazardRatio: Math.exp((-2 * z) / Math.sqrt(events)),
    events,
  }));
  for (const form of [looks, asRatios]) {
    const answer = combine({ combination, endpoint, stages: form.map((logRank) => ({ logRank })) });
    expectClose(inference(answer), [0.00777598779, 0.53346265, 0.934905363, 0.705372265], 1e-6);
    expectClose(answer.stages[1].z, (2.5 * Math.sqrt(200) - 1.4 * Math.sqrt(80)) / Math.sqrt(120), 1e-12);
  }
  const bare = combine({ combination, stages: looks.map((logRank) => ({ logRank })) });
  expectClose([bare.p, bare.interval], [0.00777598779, undefined], 1e-8);
});

test('the bounds are those of the design at the squared weights, for any family', () => {
  const bounds = {
    efficacy: { family: 'wang-tsiatis', delta: 0.25 },
    futility: { family: 'pampallona-tsiatis', delta: 0.25, binding: true },
  };
  const answer = combine({ combination: inverseNormal([1, 2, 2], bounds), stages: [{ z: 1 }] });
  const { looks } = design({ looks: [1, 5, 9], ...bounds });
  expectClose(
    pluck(answer.bounds, 'efficacy'),
    looks.map((look) => look.efficacy.z),
    1e-9,
  );
  expectClose(pluck(answer.bounds, 'futility'), [looks[0].futility.z, looks[1].futility.z, null], 1e-9);
});

test('direction and margin come from the endpoint', () => {
  const endpoint = { type: 'survival', hazardRatio: 1, nullEffect: 1.3 };
  const stages = [0.1, -0.1].map((estimate) => ({ estimate, standardError: 0.1 * Math.SQRT2 }));
  const answer = combine({ combination: inverseNormal([1, 1]), stages, endpoint });
  expectClose(answer.stages[1].statistic, Math.log(1.3) / 0.1, 1e-12);
  expectClose(inference(answer).slice(1), [Math.exp(-0.1959963985), Math.exp(0.1959963985), 1], 1e-9);
});

test('a score test of rates shows the observed odds ratio, and Pearson’s z', () => {
  const endpoint = { type: 'binary', controlRate: 0.4, treatmentRate: 0.2, scale: 'odds-ratio' };
  const stages = [{ control: { n: 100, events: 40 }, treatment: { n: 100, events: 20 } }];
  const [stage] = combine({ combination: fisher, stages, endpoint }).stages;
  expectClose([stage.effect, stage.z], [0.375, 0.2 / Math.sqrt(0.21 * 0.02)], 1e-8);
});

test('a p-value on a bound of Fisher’s test crosses it, and is the overall p-value', () => {
  const combination = { ...fisher, futilityP: [0.3] };
  const answers = [0.01, 0.3, 0.8].map((p) => combine({ combination, stages: [{ p }] }));
  expect(pluck(answers, 'decision')).toEqual(['stop-efficacy', 'stop-futility', 'stop-futility']);
  expectClose(pluck(answers, 'p'), [0.01, 0.3, 0.8], 1e-14);
});

test.each([
  [
    'inverse normal',
    inverseNormal([1, 1], { ...pocock, futility: { family: 'fixed', values: [0], binding: true } }),
  ],
  ['Fisher', { ...fisher, futilityP: [0.5] }],
])('%s limits and median keep their level when stage 2 is sized by stage 1', (_, combination) => {
  const planned = planCombination(validatorFor(Combination)(combination), 0.025);
  const random = new Random(2, 0);
  const { scale } = endpointOrDefault();
  const [theta, trials] = [1, 3000];
  const above = [0, 0, 0];
  for (let trial = 0; trial < trials; trial++) {
    const stage = (information: number) => {
      const z = theta * Math.sqrt(information) + random.normal();
      return { z, ratio: z, information, notes: [] };
    };
    const stages = [stage(1)];
    const { z } = stages[0];
    if (planned.decide(0, planned.term(0, z), z) === 'continue') stages.push(stage(z < 1 ? 20 : 0.2));
    const { interval, medianUnbiased } = finalEstimates(planned, stages, scale);
    for (const [i, value] of [interval.lower, medianUnbiased, interval.upper].entries())
      above[i] += Number(value > theta) / trials;
  }
  expectClose([above[0], above[2]], [0.025, 0.975], 0.009);
  expectClose(above[1], 0.5, 0.028);
});

test('the decision, the p-value and the interval always agree', () => {
  const combinations = fc.constantFrom(
    inverseNormal([1, 2, 1], pocock),
    inverseNormal([2, 1, 1], { ...pocock, futility: { family: 'kim-demets', rho: 2, binding: true } }),
    { method: 'fisher', looks: 3 },
    { method: 'fisher', spent: [0.01, 0.02, 0.025], futilityP: [0.6, 0.4] },
  );
  const stage = fc.record({
    z: fc.integer({ min: -100, max: 300 }).map((z) => z / 100),
    information: fc.integer({ min: 1, max: 50 }),
  });
  const property = fc.property(
    combinations,
    fc.array(stage, { minLength: 3, maxLength: 3 }),
    (combination, stages) => {
      const { decision, p, interval, medianUnbiased } = combine({ combination, stages });
      expect([p <= 0.025, interval.lower > 0, medianUnbiased > 1e-9]).toEqual([
        decision === 'stop-efficacy',
        p <= 0.025,
        p < 0.5 - 1e-9,
      ]);
      expect(interval.lower < medianUnbiased && medianUnbiased < interval.upper).toBe(true);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 60 });
});

test.each([
  ['stages-after-stop', 'stop-efficacy', inverseNormal([1, 1], pocock), stagesOf('z', [3, -3])],
  [
    'futility-overruled',
    'stop-efficacy',
    inverseNormal([1, 1], { futility: { family: 'fixed', values: [0] } }),
    stagesOf('z', [-1, 4]),
  ],
  ['stages-assumed', 'stop-efficacy', { method: 'fisher' }, stagesOf('p', [0.05, 0.05, 0.05])],
  ['extreme-p', 'stop-futility', inverseNormal([1, 1]), stagesOf('p', [1, 0.001])],
  ['extreme-p', 'continue', inverseNormal([1, 1]), stagesOf('p', [0])],
  ['small-stage', 'continue', fisher, [{ z: 1, sampleSize: 8 }]],
  ['no-interval', 'stop-efficacy', fisher, [means[0], { p: 0.01 }]],
])('warns of %s', (code, decision, combination, stages) => {
  const answer = combine({ combination, stages });
  expect([codes(answer), answer.decision]).toEqual([[code], decision]);
});

test.each([
  [[{ p: 1.2 }], '/stages/0/p'],
  [[{ p: 0.1 }, { p: -0.1 }], '/stages/1/p'],
  [[{}], '/stages/0'],
  [[{ p: 0.1, z: 1 }], '/stages/0'],
  [[{ t: 2 }], '/stages/0/degrees'],
  [[{ estimate: 2 }], '/stages/0/standardError'],
  [[{ z: 2, degrees: 10 }], '/stages/0/degrees'],
  [[{ z: 1 }, { z: 1 }, { z: 1 }], '/stages/2'],
  [[{ z: 1 }, { logRank: { z: 2, events: 90 } }], '/stages/1'],
  [[{ logRank: { z: 1, events: 90 } }, { logRank: { z: 2, events: 90 } }], '/stages/1/logRank/events'],
  [
    [{ logRank: { z: 1, events: 90 } }, { logRank: { z: 2, information: 90 } }],
    '/stages/1/logRank/information',
  ],
  [[{ logRank: { hazardRatio: 0.7, events: 90 } }], '/stages/0/logRank/hazardRatio'],
  [[{ control: { n: 9, events: 1 }, treatment: { n: 9, events: 2 } }], '/stages/0'],
])('stages %j are refused at %s', (stages, pointer) => {
  expectRefusal(() => combine({ combination: inverseNormal([1, 1]), stages }), pointer);
});

test.each([
  [inverseNormal([1, 0]), '/combination/weights/1'],
  [inverseNormal([1, 0.001]), '/combination/weights/1'],
  [inverseNormal([1, 1], { efficacy: { family: 'shape', z: [3] } }), '/combination/efficacy/z'],
  [
    inverseNormal([1, 1], { futility: { family: 'fixed', values: [0], scale: 'effect' } }),
    '/combination/futility/scale',
  ],
  [{ method: 'fisher', ...pocock }, '/combination/looks'],
])('combination %j is refused at %s', (combination, pointer) => {
  expectRefusal(() => combine({ combination, stages: [{ z: 1 }] }), pointer);
});

const counts = (n: number, control: number, treatment: number) => ({
  control: { n, events: control },
  treatment: { n, events: treatment },
});

test('repeated intervals for rates with a margin agree with rpact 3.3.4', () => {
  const answer = combine({
    combination: inverseNormal([1, 1], { efficacy: {} }),
    endpoint: { type: 'binary', controlRate: 0.95, treatmentRate: 0.95, nullEffect: -0.1 },
    stages: [counts(60, 57, 56), counts(100, 95, 98)],
  });
  const expected = [
    [-0.184851452, 0.1475512253],
    [-0.0387660385, 0.0625686379],
  ];
  expectClose(pluck(answer.stages, 'repeatedInterval').map(limits), expected, 2e-6);
});

test('a risk ratio’s limits invert the combined score tests: constrained likelihood and uniroot in R', () => {
  const answer = combine({
    combination: inverseNormal([1, 1]),
    endpoint: { type: 'binary', controlRate: 0.2, treatmentRate: 0.1, scale: 'risk-ratio' },
    stages: [counts(200, 24, 6), counts(300, 21, 10)],
  });
  expectClose(inference(answer).slice(1), [0.2041458269, 0.6125277599, 0.3543080609], 1e-8);
});

test('score limits are found, and agree with the decision, whatever the counts', () => {
  const stage = fc.tuple(fc.integer({ min: 1, max: 29 }), fc.integer({ min: 0, max: 30 }));
  const property = fc.property(
    fc.tuple(stage, stage),
    fc.constantFrom('difference', 'risk-ratio', 'odds-ratio'),
    fc.constantFrom<object>(fisher, inverseNormal([1, 2], pocock)),
    (events, scale, combination) => {
      const endpoint = { type: 'binary', controlRate: 0.3, treatmentRate: 0.5, scale };
      const answer = combine({ combination, endpoint, stages: events.map(([a, b]) => counts(30, a, b)) });
      expect(codes(answer)).not.toContain('no-interval');
      expect(answer.interval.lower > (scale === 'difference' ? 0 : 1)).toBe(
        answer.decision === 'stop-efficacy',
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test.each([
  [
    'two more events',
    [{ logRank: { z: 1, events: 100 } }, { logRank: { z: 1.3, events: 102 } }],
    'small-stage',
  ],
  [
    'a stage of two events',
    [
      { z: 1, events: 100 },
      { z: 2, events: 2 },
    ],
    'small-stage',
  ],
  ['a log hazard ratio of −0.4', [{ estimate: -0.4, standardError: 0.15 }], 'effect-favours-control'],
])('without an endpoint, %s draws a warning', (_, stages, code) => {
  expect(codes(combine({ combination: inverseNormal([1, 1]), stages }))).toEqual([code]);
});

test('a futility shape needs an efficacy bound to share its constant with', () => {
  const combination = inverseNormal([1, 1], { futility: { family: 'triangular' } });
  expectRefusal(() => combine({ combination, stages: [{ z: 0 }] }), '/combination/efficacy');
});

test('Fisher’s limits after poor stages, whose score is far below every bound: nested quadrature in R', () => {
  const answer = combine({
    combination: { method: 'fisher', spent: [1e-4, 0.006, 0.025] },
    stages: [-2, -2.2, -1.8].map((estimate) => ({ estimate, standardError: 1 })),
  });
  expectClose(inference(answer).slice(1), [-3.8886485, -1.1518662, -2.4252041], 2e-4);
});

test('a difference in rates of 1 has no limit beyond it', () => {
  const endpoint = { type: 'binary', controlRate: 0.3, treatmentRate: 0.6 };
  const { interval } = combine({ combination: inverseNormal([1]), endpoint, stages: [counts(10, 0, 10)] });
  // With rates of (1 ∓ d)/2 under the restriction, z² = 2n (1 − d) / (1 + d).
  const share = 1.959963984540054 ** 2 / 20;
  expectClose(limits(interval), [(1 - share) / (1 + share), 1], 1e-6);
});

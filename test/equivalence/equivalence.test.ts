import { expect, test } from 'vitest';
import { AnalysisRequest } from '../../schemas/analysis/analysis-request.ts';
import { DesignRequest } from '../../schemas/design/design-request.ts';
import { normaliseGroupSequential, planGroupSequential } from '../../src/equivalence/either.ts';
import { perform } from '../../src/kinds/dispatch.ts';
import { runningSum } from '../../src/numerics/arrays.ts';
import { Random } from '../../src/numerics/random.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { combine, inverseNormal } from '../adaptive/support.ts';
import { field, refusalOf } from '../support/analysis.ts';
import { codes, column, expectClose } from '../support/close.ts';
import { expectNear, refusal, simulate } from '../support/simulation.ts';
import { normalTail } from '../support/slow-integrator.ts';

const [readDesign, readAnalysis] = [validatorFor(DesignRequest), validatorFor(AnalysisRequest)];
const design = (request: object) => ({
  kind: 'group-sequential',
  ...planGroupSequential(normaliseGroupSequential(readDesign(request))),
});
const analysis = (made, looks: object[], more = {}) =>
  perform('analyses', made, readAnalysis({ looks, ...more }));

const equivalence = { lower: -1.3, upper: 1.3 };
const pocock = { alpha: 0.05, efficacy: { family: 'lan-demets-pocock' } };
const early = {
  ...pocock,
  looks: [0.1, 0.25, 0.6, 1],
  maxInformation: 8,
  endpoint: { type: 'canonical', theta: 0.2, equivalence },
};

test('where early looks cannot show it, the chances are those of getDesignEquiv in lrstat 0.2.15', () => {
  const made = design(early);
  expectClose(
    runningSum(column(made, 'efficacy', 'stopAlternative')),
    [0, 0.0064348, 0.5824249, 0.8836733],
    1e-6,
  );
  expectClose(runningSum(column(made, 'efficacy', 'stopNull')), [0, 0.0029258, 0.0353223, 0.05], 2e-5);
  expectClose(made.information.expectedAlternative, 6.118222954, 1e-5);
  expectClose(
    field(made, 'equivalent').map((range) => range?.lower ?? null),
    [null, null, -0.3818433, -0.6072381],
    1e-6,
  );
  expect(design(JSON.parse(JSON.stringify(made.spec))).spec).toEqual(made.spec);

  const sent = { looks: early.looks.map((fraction) => ({ fraction })), final: false };
  expectClose(perform('boundaries', made, sent).attainedPower, 0.8836733, 1e-6);
});

test('one look at no difference needs the textbook z(α) + z(β/2), and its assurance is a normal integral', () => {
  const made = design({
    looks: 1,
    alpha: 0.05,
    endpoint: { type: 'normal', difference: 0, sd: 2, equivalence },
  });
  expectClose(made.sampleSize?.max, (16 * (2 * 1.6448536269514722) ** 2) / 1.3 ** 2, 1e-6);
  expect([made.inflationFactor, codes(made)]).toEqual([expect.closeTo(1, 8), []]);
  const spread = Math.sqrt(0.3 ** 2 + 1 / made.information.max);
  const { assurance } = perform('assurance', made, { prior: { mean: 0.1, sd: 0.3 } });
  expectClose(assurance, 1 - normalTail((0.65 - 0.1) / spread) - normalTail((0.65 + 0.1) / spread), 1e-8);
});

test.each([
  [{ type: 'canonical', theta: -0.2, equivalence }, -1.3],
  [
    {
      type: 'normal',
      scale: 'ratio',
      ratio: 0.95,
      cv: 0.3,
      test: 't',
      equivalence: { lower: 0.8, upper: 1.25 },
    },
    1.25,
  ],
  [
    { type: 'binary', controlRate: 0.4, treatmentRate: 0.42, equivalence: { lower: -0.15, upper: 0.12 } },
    0.12,
  ],
  [{ type: 'survival', hazardRatio: 1, equivalence: { lower: 0.75, upper: 1.4 } }, 0.75],
  [
    {
      type: 'survival',
      hazardRatio: 1,
      controlMedian: 6,
      accrual: [{ duration: 12, rate: 1 }],
      followUp: 12,
      equivalence: { lower: 0.65, upper: 1.6 },
    },
    0.65,
  ],
  [
    {
      type: 'count',
      controlRate: 3,
      rateRatio: 1,
      dispersion: 0.2,
      exposure: 1,
      equivalence: { lower: 0.7, upper: 1.5 },
    },
    0.7,
  ],
])('simulated trials have the planned power, and α at a margin: %j', (endpoint, margin) => {
  const twoToOne = endpoint.type === 'canonical' ? {} : { allocationRatio: 2 };
  const request = { ...pocock, looks: 3, endpoint: { ...endpoint, ...twoToOne } };
  const made = design(request);
  const { scenarios } = simulate({ design: request, scenarios: [{}, { effect: margin }], replicates: 2000 });
  expectNear(scenarios[0].reject, made.rounded?.power ?? made.power);
  expectNear(scenarios[1].reject, 0.05);
  expect(scenarios[1].familywiseError?.estimate).toBe(scenarios[1].reject?.estimate);
});

test('a rejected margin stays rejected, and conditional power is then that of the other test', () => {
  const made = design({ ...early, looks: [0.5, 1] });
  const [first, final] = column(made, 'efficacy');
  const looks = [
    { estimate: 1, standardError: 0.5 },
    { estimate: -0.7, standardError: 8 ** -0.5 },
  ];
  const interim = analysis(made, looks.slice(0, 1));
  expect(interim.looks[0].margins).toMatchObject({ lower: { rejectedAt: 1 }, upper: { rejectedAt: null } });
  expectClose([interim.looks[0].z, interim.looks[0].repeatedInterval.upper], [0.6, 1 + 0.5 * first], 1e-9);
  expectClose(
    interim.conditionalPower.design,
    normalTail((final * Math.sqrt(8) - 0.3 * 4 - 1.1 * 4) / 2),
    1e-9,
  );

  const ended = analysis(made, looks);
  expect([ended.decision, ended.looks[1].margins.lower.z < final]).toEqual(['stop-efficacy', true]);
  expect(codes(ended)).toContain('margin-rejected-earlier');
  expect(codes(interim)).not.toContain('margin-rejected-earlier');
  expect(ended.looks[1].repeatedP).toBeLessThan(0.05);
  const shown = [{ estimate: 0, standardError: 0.5 }, looks[1]];
  expect(refusalOf(() => analysis(made, shown)).pointer).toBe('/looks/1');
});

test('conditional power with both margins standing agrees with plain simulation', () => {
  const made = design(early);
  const bounds = column(made, 'efficacy');
  const random = new Random(3, 0);
  let shown = 0;
  for (let trial = 0; trial < 100_000; trial++) {
    let [score, lower, upper] = [0.8 * 0.5, false, false];
    for (let k = 1; k < 4; k++) {
      const [information, gain] = [8 * early.looks[k], 8 * (early.looks[k] - early.looks[k - 1])];
      score += 0.2 * gain + Math.sqrt(gain) * random.normal();
      lower ||= (score + 1.3 * information) / Math.sqrt(information) >= bounds[k];
      upper ||= (1.3 * information - score) / Math.sqrt(information) >= bounds[k];
    }
    shown += Number(lower && upper);
  }
  const { conditionalPower } = analysis(made, [{ estimate: 0.5, standardError: 0.8 ** -0.5 }]);
  expectClose(conditionalPower.design, shown / 100_000, 0.004);
});

test('rows give the two t tests, which agree with the interval of R’s t.test', () => {
  const endpoint = { type: 'normal', scale: 'ratio', ratio: 1.2, cv: 0.4, test: 't' };
  const values = { new: [12, 19, 8, 25, 14], old: [9, 7, 13, 10] };
  const bytes = Buffer.from(
    `arm,response\n${Object.entries(values)
      .flatMap(([arm, ys]) => ys.map((y) => `${arm},${y}\n`))
      .join('')}`,
  );
  const run = (upper: number) =>
    perform('rows', design({ looks: 1, endpoint: { ...endpoint, equivalence: { lower: 0.8, upper } } }), {
      bytes,
      query: { control: 'old', final: true },
    });
  const limit = Math.exp(1.0073973065);
  expect([run(limit + 0.001).decision, run(limit - 0.001).decision]).toEqual([
    'stop-efficacy',
    'stop-futility',
  ]);
  expectClose(run(limit).looks[0].repeatedP, 0.025, 1e-7);
});

test.each([
  [{ sides: 2 }, {}, '/sides'],
  [{ spendingTimes: [0.2, 0.4, 0.6, 1] }, {}, '/spendingTimes'],
  [{ futility: { family: 'kim-demets', rho: 2 } }, {}, '/futility'],
  [{}, { theta: 1.5 }, '/endpoint/equivalence/upper'],
  [{}, { theta: -1.3 }, '/endpoint/equivalence/lower'],
  [{}, { nullEffect: 0.1 }, '/endpoint/nullEffect'],
  [{}, { equivalence: { lower: 1, upper: -1 } }, '/endpoint/equivalence/lower'],
  [{ maxInformation: 0.5, looks: 1 }, {}, '/maxInformation'],
  [{ maxInformation: undefined }, { fixedSampleSize: 50 }, '/endpoint/fixedSampleSize'],
])('%j with %j is refused', (request, fields, pointer) => {
  expect(
    refusalOf(() => design({ ...early, ...request, endpoint: { ...early.endpoint, ...fields } })).pointer,
  ).toBe(pointer);
});

test('what needs one null refuses it', () => {
  const { endpoint } = early;
  const staged = { combination: inverseNormal([1, 1]), stages: [{ z: 1 }], endpoint };
  expect(refusalOf(() => combine(staged)).pointer).toBe('/endpoint/equivalence');
  expect(refusalOf(() => analysis(design(early), [{ z: 1, fraction: 0.1 }])).pointer).toBe('/looks/0/z');
  expect(refusal({ design: early, analysis: 'fisher' }).pointer).toBe('/analysis');
});

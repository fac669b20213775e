// Simulations that select a population or an arm and then change their size.
import { expect, test } from 'vitest';
import { upperTail } from '../../src/numerics/normal.ts';
import { codes } from '../support/close.ts';
import { expectNear, refusal, simulate } from '../support/simulation.ts';

const subgroups = [
  { name: 'A', prevalence: 0.2 },
  { name: 'B', prevalence: 0.3 },
  { name: 'C', prevalence: 0.5 },
];
const nested = [['A'], ['A', 'B'], ['A', 'B', 'C']].map((names) => ({
  name: names.join(''),
  subgroups: names,
}));
const trial = (design: object, more: object) => ({
  type: 'population-selection',
  design: { subgroups, populations: nested, stageSizes: [400, 400], ...design },
  replicates: 40_000,
  ...more,
});
const normal = { type: 'normal', difference: 0.2, sd: 1 };
const reestimation = { targetPower: 0.9, assuming: 'trend', minStageSize: 100, maxStageSize: 2000 };

test('one population has the power of a z test, with rates and with survival too', () => {
  const whole = { populations: nested.slice(2) };
  const powerOf = (endpoint: object, effect: number) =>
    simulate(trial({ ...whole, endpoint }, { truth: { effects: [effect, effect, effect] } }));
  expectNear(
    powerOf({ ...normal, allocationRatio: 3 }, 0.2).power,
    upperTail(1.959964 - 0.2 * Math.sqrt(150)),
  );
  const survival = powerOf({ type: 'survival', hazardRatio: 0.8 }, 0.85);
  expectNear(survival.power, upperTail(1.959964 + Math.log(0.85) * Math.sqrt(200)));
  expect(codes(survival)).toEqual(['large-sample']);
  // The usual formula for a pooled test of 0.3 against 0.4 with 400 an arm.
  const rates = powerOf({ type: 'binary', controlRate: 0.3, treatmentRate: 0.4 }, 0.1);
  expectNear(rates.power, upperTail((1.959964 * Math.sqrt(0.455) - 2) / Math.sqrt(0.45)), 0.004);
  expect(codes(rates)).toEqual([]);
});

test('a population that is always selected gets the whole second stage', () => {
  const design = { endpoint: normal, populations: [nested[0]] };
  const result = simulate(trial(design, { truth: { effects: [0.3, -5, -5] } }));
  expectNear(result.power, upperTail(1.959964 - (0.3 * (Math.sqrt(20) + 10)) / Math.SQRT2));
});

test.each([
  [normal, [0, 0, 0], undefined],
  [{ type: 'binary', controlRate: 0.3, treatmentRate: 0.45 }, [0, 0, 0], [0.5, 0.3, 0.2]],
  [{ type: 'survival', hazardRatio: 0.7 }, [1, 1, 0.6], [2, 1, 1]],
])('the familywise error holds under selection and re-estimation: %j', (endpoint, effects, controlRates) => {
  const result = simulate(
    trial(
      { endpoint, reestimation, selection: { keep: 2 } },
      { truth: { effects, controlRates }, replicates: 15_000 },
    ),
  );
  const { estimate, standardError } = result.familywiseError;
  expect(estimate).toBeLessThan(0.025 + 3 * standardError);
  expect(result.sizeIncreased.estimate).toBeGreaterThan(0.1);
});

test('subgroups that do not add up, or that no population can name, are refused', () => {
  const truth = { effects: [0, 0, 0] };
  expect(refusal(trial({ endpoint: normal, subgroups: subgroups.slice(1) }, { truth })).pointer).toBe(
    '/design/subgroups',
  );
  expect(
    refusal(trial({ endpoint: normal, populations: [{ name: 'D', subgroups: ['D'] }] }, { truth })).pointer,
  ).toBe('/design/populations/0/subgroups/0');
  expect(refusal(trial({ endpoint: normal }, { truth: { effects: [0] } })).pointer).toBe('/truth/effects');
});

test('a multi-arm trial that re-estimates keeps alpha, and reaches its target when the floor and cap allow', () => {
  const request = {
    type: 'multi-arm',
    design: { treatments: 3, looks: 2, maxSampleSize: 200, endpoint: normal },
    combination: { method: 'inverse-normal', weights: [1, 2] },
    selection: { keep: 1 },
    reestimation: { targetPower: 0.8, minStageSize: 1, maxStageSize: 1e6 },
    replicates: 40_000,
  };
  const { scenarios } = simulate({
    ...request,
    scenarios: [{ effects: [0, 0, 0] }, { effects: [0.2, 0.2, 0.2] }],
  });
  expectNear(scenarios[0].familywiseError, 0.025);
  expectNear(scenarios[1].power, 0.8);
  expect(refusal({ ...request, analysis: 'design-bounds', combination: undefined }).pointer).toBe(
    '/reestimation',
  );
});

test('Jennison 6.2: the naive analysis inflates the error when the early endpoint is correlated, and only then', () => {
  const design = { cohortEvents: [300, 300], earlyEvents: 300, interimEvents: 60 };
  const scenarios = [0, 0.9].map((correlation) => ({ hazardRatios: [1, 1], correlation }));
  const [apart, tied] = simulate({
    type: 'survival-selection',
    design,
    scenarios,
    replicates: 60_000,
  }).scenarios.map(({ procedures }) => procedures);
  expect(apart[2].familywiseError.estimate).toBeLessThan(0.025);
  expect(tied[0].familywiseError.estimate).toBeLessThan(0.026);
  expect(tied[2].familywiseError.estimate).toBeGreaterThan(0.029);
});

test('a weighted product keeps alpha at unequal stages, and has more power than the unweighted one, which warns', () => {
  const request = {
    design: { looks: [0.15, 1], endpoint: normal },
    scenarios: [{ difference: 0 }, { difference: 0.2 }],
    replicates: 40_000,
  };
  const [plain, weighted] = ['fisher', 'weighted-fisher'].map((analysis) =>
    simulate({ ...request, analysis }),
  );
  expectNear(weighted.scenarios[0].reject, 0.025);
  expect(weighted.scenarios[1].power.estimate).toBeGreaterThan(plain.scenarios[1].power.estimate + 0.01);
  expect([codes(plain), codes(weighted)]).toEqual([['fisher-unweighted'], []]);
});

test('Spiessens and Debois’s test keeps alpha in an enrichment design, and is sharper than Bonferroni’s', () => {
  const errorWith = (intersection: string) =>
    simulate({
      type: 'enrichment',
      design: { sd: 1, perArm: [100, 100], prevalence: 0.7, intersection },
      truth: { subgroup: 0, complement: 0 },
      replicates: 60_000,
    }).familywiseError;
  const sharp = errorWith('spiessens-debois');
  expect(sharp.estimate).toBeLessThan(0.025 + 3 * sharp.standardError);
  expect(sharp.estimate).toBeGreaterThan(errorWith('bonferroni').estimate + 0.003);
});

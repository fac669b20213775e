import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rejectionChance, stopsOf } from '../../../src/delayed/outcomes.ts';
import { delayedCharacteristics } from '../../../src/delayed/planning/characteristics.ts';
import { finalLook } from '../../../src/delayed/rule.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import {
  CHOLESTEROL,
  delayed,
  rhoFamily,
  slowEndings,
  slowRecruited,
  slowRejections,
  withPipeline,
} from '../../support/delayed.ts';
import { design } from '../../support/design.ts';
import { between, fractions, logBetween, spendingFamily } from '../../support/random.ts';
import { total } from '../../support/slow-integrator.ts';

const cholesterol = delayed({ ...CHOLESTEROL, ...rhoFamily(1.345) });

test('the cholesterol trial has the bounds of Jennison (2022), 2.2', () => {
  expectClose(column(cholesterol, 'futility'), [-0.409, 0.664, 2.069], 6e-4);
  expectClose(column(cholesterol, 'efficacy'), [2.437, 2.244, 2.069], 6e-4);
  expectClose(
    cholesterol.looks.map((look) => look.decisionZ),
    [1.96, 1.96, 2.069],
    6e-4,
  );
  expectClose(
    cholesterol.looks.map((look) => look.withPipeline.information),
    [5.5, 8.75, 12],
    1e-12,
  );
  expectClose(cholesterol.power, 0.9, 1e-4);
  expect(cholesterol.warnings).toEqual([]);
  expect(cholesterol.rounded.looks.map((look) => [look.sampleSize, look.pipeline])).toEqual([
    [28, 16],
    [54, 16],
    [96, 0],
  ]);
  expectClose(cholesterol.rounded.power, cholesterol.power, 1e-9);
});

test('solved for power, it needs the 96 subjects of the paper', () => {
  const request = { ...CHOLESTEROL, ...rhoFamily(1.345), maxSampleSize: undefined };
  expectClose(delayed(request).sampleSize.max, 96, 0.02);
  expectClose(delayed({ ...request, fixedPipeline: true }).sampleSize.max, 96, 0.02);
});

test('a fixed pipeline stays as it is while the size is solved for', () => {
  const endpoint = { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 };
  const plan = delayed({
    looks: withPipeline([0.3, 0.6, 1], 90),
    fixedPipeline: true,
    endpoint,
    ...rhoFamily(2),
  });
  expectClose(
    plan.looks.map((look) => look.withPipeline.sampleSize - look.sampleSize),
    [90, 90, 0],
    1e-9,
  );
  expectClose(total(slowRejections(plan.looks, plan.drift)), 0.9, 1e-9);
});

test.each([false, true])('with no pipeline it is the ordinary design (binding: %s)', (binding) => {
  const bounds = {
    efficacy: { family: 'lan-demets-obrien-fleming' },
    futility: { family: 'kim-demets', rho: 2, binding },
  };
  const endpoint = {
    type: 'survival',
    hazardRatio: 0.7,
    controlMedian: 12,
    accrual: [{ duration: 24, rate: 20 }],
    followUp: 12,
  };
  const ordinary = design({ looks: 4, endpoint, ...bounds });
  const plan = delayed({ looks: withPipeline([1, 2, 3, 4], 0), endpoint, ...bounds });
  for (const side of ['efficacy', 'futility'] as const) {
    for (const field of ['z', 'effect', 'spent', 'stopNull'])
      expectClose(column(plan, side, field), column(ordinary, side, field), 1e-8);
  }
  for (const size of ['events', 'sampleSize'])
    expectClose(Object.values(plan[size]), Object.values(ordinary[size]), 1e-6);
  expectClose(plan.rounded.power, ordinary.rounded.power, 1e-9);
  expect(plan.reversalAlternative).toBe(0);
});

test('one look is the fixed design', () => {
  const plan = delayed({ looks: [{ observed: 1 }] });
  expectClose([plan.looks[0].decisionZ, plan.inflationFactor], [1.959963984540054, 1], 1e-10);
});

test('reversals and the number recruited agree with the slow integrator', () => {
  const { scenarios } = delayedCharacteristics(cholesterol, { effects: [-0.5, 0, 0.6, 1, 2] });
  for (const scenario of scenarios) {
    const drift = scenario.effect * Math.sqrt(12);
    const endings = slowEndings(cholesterol.looks, drift);
    expectClose(
      scenario.rejections,
      endings.map((end) => end.passAfterEfficacy),
      1e-10,
    );
    expectClose(
      scenario.futility,
      endings.map((end) => end.futility),
      1e-10,
    );
    expectClose(scenario.reversal, total(endings.map((end) => end.efficacy - end.passAfterEfficacy)), 1e-10);
    expectClose(scenario.expectedSampleSize, 96 * slowRecruited(cholesterol.looks, drift), 1e-8);
  }
  const { reversalNull, reversalAlternative, sampleSize } = cholesterol;
  expectClose(
    [reversalNull, reversalAlternative, sampleSize.expectedNull, sampleSize.expectedAlternative],
    [
      scenarios[1].reversal,
      scenarios[3].reversal,
      scenarios[1].expectedSampleSize,
      scenarios[3].expectedSampleSize,
    ],
    1e-9,
  );
});

// rpact 3.3.4, getDesignGroupSequential with delayedInformation = c(0.16, 0.2), binding Kim-DeMets bounds.
// It chooses each decision bound so that the two kinds of reversal are equally likely under the null.
test('rpact’s bounds have the reversal probabilities and the α that it reports', () => {
  const looks = [
    {
      information: 0.3,
      decidedAt: 0.46,
      efficacy: 2.84080371786,
      futility: -0.508119905921,
      decision: 1.38658742909,
    },
    {
      information: 0.7,
      decidedAt: 0.9,
      efficacy: 2.29493420571,
      futility: 1.095743641723,
      decision: 1.82013114241,
    },
    finalLook(1, 2.03038292378),
  ];
  const stops = stopsOf({ looks, rejectsAfterFutility: true }, 0);
  const reported = [7.33462679788e-5, 1.79790518728e-3, 0];
  expectClose(
    stops.map((stop) => stop.efficacy.accept),
    reported,
    1e-7,
  );
  expectClose(
    stops.map((stop) => stop.futility.reject),
    reported,
    1e-7,
  );
  expectClose(rejectionChance(stops), 0.025, 1e-7);
});

test('each look spends its α and β, by the slow integrator', () => {
  const request = fc.record({
    observed: fractions(4, 4),
    share: between(0.02, 0.9),
    alpha: logBetween(0.001, 0.1),
    power: between(0.7, 0.99),
    rho: between(1, 3),
    futility: spendingFamily,
    binding: fc.boolean(),
  });
  fc.assert(
    fc.property(request, ({ observed, share, alpha, power, rho, futility, binding }) => {
      const looks = withPipeline(observed, Math.min(0.25, share * (1 - observed.at(-2))));
      const plan = delayed({
        looks,
        alpha,
        power,
        efficacy: { family: 'kim-demets', rho },
        futility: { ...futility, binding },
      });
      const increments = observed.map((t, k) => alpha * (t ** rho - (observed[k - 1] ?? 0) ** rho));
      expectClose(slowRejections(plan.looks, 0, { obeyFutility: binding }), increments, 1e-10);
      const endings = slowEndings(plan.looks, plan.drift);
      expectClose(total(endings.map((end) => end.passAfterEfficacy)), power, 1e-9);
      const ordinary = design({ looks: observed, alpha, power, futility });
      let missed = 0;
      endings.forEach((end, k) => {
        missed += end.futility + end.efficacy - end.passAfterEfficacy;
        if (plan.looks[k].futility) expectClose(missed, ordinary.looks[k].futility.spent, 1e-9);
      });
    }),
    { seed: 5, numRuns: 12 },
  );
});

test('β that reversals overspend is made up at the later looks', () => {
  const futility = { family: 'lan-demets-obrien-fleming' };
  const plan = delayed({
    looks: [{ observed: 0.15, pipeline: 0.2 }, { observed: 0.6, pipeline: 0.05 }, { observed: 1 }],
    efficacy: { family: 'lan-demets-pocock' },
    futility,
  });
  expect(plan.looks[0].futility).toBeNull();
  expect(codes(plan)).toContain('beta-used-by-reversals');
  expectClose(
    plan.looks[1].futility.spent,
    design({ looks: [0.6, 1], futility }).looks[0].futility.spent,
    1e-10,
  );
});

test('a tiny early spend keeps its relative accuracy', () => {
  const plan = delayed({ looks: withPipeline([0.05, 0.1, 1], 0.01) });
  // So far past the decision bound nothing is reversed, and the bounds are the ordinary ones.
  expectClose(column(plan, 'efficacy'), column(design({ looks: [0.05, 0.1, 1] }), 'efficacy'), 1e-8);
});

test('a skipped look has no bound and passes its error on', () => {
  const efficacy = { family: 'kim-demets', rho: 2, skipLooks: [1] };
  const plan = delayed({ looks: withPipeline([0.3, 0.6, 1], 0.1), efficacy });
  expect(plan.looks[0].efficacy).toBeNull();
  expectClose(slowRejections(plan.looks, 0), [0, 0.025 * 0.36, 0.025 * 0.64], 1e-10);
});

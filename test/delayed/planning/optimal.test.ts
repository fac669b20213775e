import fc from 'fast-check';
import { expect, test } from 'vitest';
import { delayedCharacteristics } from '../../../src/delayed/planning/characteristics.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import {
  CHOLESTEROL,
  delayed,
  rhoFamily,
  slowRecruited,
  slowRejections,
  withPipeline,
} from '../../support/delayed.ts';
import { optimal } from '../../support/optimal.ts';
import { between, fractions } from '../../support/random.ts';
import { total } from '../../support/slow-integrator.ts';

const Z_ALPHA = 1.959963984540054;
const PRIOR = { minimize: { type: 'normal-prior' } };
const free = delayed({ ...CHOLESTEROL, ...PRIOR });
const held = delayed({ ...CHOLESTEROL, ...PRIOR, holdDecisionBounds: true });

const slowPower = (looks, drift: number) => total(slowRejections(looks, drift, { afterFutility: true }));

test.each(Object.entries({ free, held }))(
  'the %s design has its α, power and objective, by the slow integrator',
  (_, plan) => {
    expectClose([slowPower(plan.looks, 0), slowPower(plan.looks, plan.drift)], [0.025, 0.9], 1e-8);
    // The trapezium rule over N(1/2, 1/4), which converges geometrically.
    const steps = Array.from({ length: 41 }, (_, i) => 0.3 * (i - 20));
    const weighted = steps.map(
      (x) => Math.exp((-x * x) / 2) * slowRecruited(plan.looks, plan.drift * (0.5 + 0.5 * x)),
    );
    expectClose(
      plan.objective,
      (plan.inflationFactor * total(weighted) * 0.3) / Math.sqrt(2 * Math.PI),
      1e-7,
    );
  },
);

test('c₁ and c₂ lie below 1.96, and holding them there costs little (Jennison 2022, 2.1)', () => {
  for (const look of free.looks.slice(0, 2)) expect(look.decisionZ).toBeLessThan(1.96);
  expect(codes(free)).toContain('decision-below-fixed-sample');
  expectClose(
    held.looks.slice(0, 2).map((look) => look.decisionZ),
    [Z_ALPHA, Z_ALPHA],
    1e-12,
  );
  expect(held.warnings).toEqual([]);
  expect(held.objective).toBeGreaterThan(free.objective);
  expect(held.objective).toBeLessThan(1.01 * free.objective);
});

test('where holding the bounds is enough to keep α, the design says what it leaves unused', () => {
  const plan = delayed({
    looks: withPipeline([0.11, 1], 0.48),
    alpha: 0.0005,
    ...PRIOR,
    inflationFactor: 1.006,
    holdDecisionBounds: true,
  });
  expect(codes(plan)).toContain('alpha-unused');
  expect(plan.alpha).toBeLessThan(0.0005);
  expectClose(
    plan.looks.map((look) => look.decisionZ),
    [3.290526731491895, 3.290526731491895],
    1e-12,
  );
  expectClose([slowPower(plan.looks, 0), slowPower(plan.looks, plan.drift)], [plan.alpha, 0.9], 1e-8);
});

// At a constrained minimum the gradient of the objective is a combination of those of α and the power.
test.each([false, true])('no small change of a bound does better (held: %s)', (holdDecisionBounds) => {
  const plan = delayed({ ...CHOLESTEROL, minimize: { effects: [0, 1] }, holdDecisionBounds });
  const slopes = (k: number, fields: string[]) => {
    const [up, down] = [1e-4, -1e-4].map((step) => {
      const looks = structuredClone(plan.looks);
      for (const field of fields) {
        if (field === 'decisionZ') looks[k].decisionZ += step;
        else looks[k][field].z += step;
      }
      const size = (slowRecruited(looks, 0) + slowRecruited(looks, plan.drift)) / 2;
      return [size, slowPower(looks, 0), slowPower(looks, plan.drift)];
    });
    return up.map((value, i) => (value - down[i]) / 2e-4);
  };
  const [[f, a, p], [g, b, q]] = [slopes(0, ['efficacy']), slopes(0, ['futility'])];
  const costs = [(g * p - f * q) / (a * q - b * p), (f * b - g * a) / (a * q - b * p)];
  const lagrangian = ([size, alpha, power]) => size + costs[0] * alpha + costs[1] * power;
  const others = [
    slopes(1, ['efficacy']),
    slopes(1, ['futility']),
    slopes(2, ['efficacy', 'futility', 'decisionZ']),
  ];
  expectClose(others.map(lagrangian), [0, 0, 0], 1e-6);
  const decisions = [0, 1].map((k) => lagrangian(slopes(k, ['decisionZ'])));
  if (holdDecisionBounds) expect(Math.min(...decisions)).toBeGreaterThan(1e-5);
  else expectClose(decisions, [0, 0], 1e-6);
});

test.each([{ effects: [0, 1] }, { type: 'normal-prior' }, { type: 'minimax' }])(
  'with no pipeline it is the ordinary optimum for %j',
  (minimize) => {
    const ordinary = optimal({ looks: 4, inflationFactor: 1.1, minimize });
    const plan = delayed({ looks: withPipeline([1, 2, 3, 4], 0), inflationFactor: 1.1, minimize });
    expectClose(plan.objective, ordinary.objective, 1e-8);
    for (const side of ['efficacy', 'futility'] as const)
      expectClose(column(plan, side), column(ordinary, side), 1e-4);
  },
);

test('no error-spending design recruits fewer on the same terms', () => {
  fc.assert(
    fc.property(
      fractions(5, 2),
      between(0, 0.7),
      between(1, 3),
      fc.boolean(),
      (observed, share, rho, binding) => {
        const looks = withPipeline(observed, 0.001 + share * (1 - observed.at(-2)));
        const { efficacy, futility } = rhoFamily(rho);
        const rival = delayed({ looks, efficacy, futility: { ...futility, binding } });
        const { expectedNull, expectedAlternative, fixed } = rival.information;
        const terms = { looks, inflationFactor: rival.inflationFactor, minimize: { effects: [0, 1] } };
        const [best, bestHeld] = [false, true].map(
          (holdDecisionBounds) => delayed({ ...terms, holdDecisionBounds }).objective,
        );
        expect(best).toBeLessThan(bestHeld + 1e-8);
        const admitted = rival.looks.at(-1).decisionZ >= Z_ALPHA ? bestHeld : best;
        expect(admitted).toBeLessThan((expectedNull + expectedAlternative) / 2 / fixed + 1e-8);
      },
    ),
    { seed: 7, numRuns: 25 },
  );
});

test('a minimax design’s objective is the peak of its curve', () => {
  const plan = delayed({ ...CHOLESTEROL, minimize: { type: 'minimax' } });
  const effects = Array.from({ length: 100 }, (_, i) => 0.5 + i / 500);
  const peak = (design) =>
    Math.max(...delayedCharacteristics(design, { effects }).scenarios.map((s) => s.expectedSampleSize));
  expectClose(peak(plan), plan.objective * plan.sampleSize.fixed, 1e-4);
  expect(peak(plan)).toBeLessThan(peak(free));
});

test.each([false, true])(
  'left out, the inflation factor is the best one (fixed pipeline: %s)',
  (fixedPipeline) => {
    const terms = { ...CHOLESTEROL, ...PRIOR, maxSampleSize: undefined, fixedPipeline };
    const best = delayed(terms);
    for (const change of [-0.02, 0.02]) {
      expect(delayed({ ...terms, inflationFactor: best.inflationFactor + change }).objective).toBeGreaterThan(
        best.objective,
      );
    }
    const [first] = best.looks;
    expectClose(
      first.withPipeline.sampleSize - first.sampleSize,
      fixedPipeline ? 16 : best.sampleSize.max / 6,
      1e-9,
    );
  },
);

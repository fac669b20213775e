import fc from 'fast-check';
import { expect, test } from 'vitest';
import { plannedBoundary } from '../../src/design/stored.ts';
import { bestTests } from '../../src/optimal/best-test.ts';
import { objectiveOf, problemOf } from '../../src/optimal/problem.ts';
import { codes, column, expectClose } from '../support/close.ts';
import { efficiency, optimal } from '../support/optimal.ts';
import { normalPoints, plainBayesRisk } from '../support/plain-induction.ts';
import { slowCrossing, total } from '../support/slow-integrator.ts';

/** The expected information over the fixed design's, by the slow integrator. */
function slowSize(design, theta: number) {
  const boundary = plannedBoundary(design);
  const { benefit, futility } = slowCrossing(boundary, theta);
  return design.inflationFactor * total(boundary.information.map((t, k) => t * (benefit[k] + futility[k])));
}

// Weak duality: for any costs, the least Bayes risk less the costs of α and β is below every test's size.
test.each([
  { looks: [0.25, 0.5, 0.75, 1], inflation: 1.15, criterion: { type: 'weighted', effects: [0, 1] } },
  { looks: [0.1, 0.6, 0.7, 1], inflation: 1.05, criterion: { type: 'weighted', effects: [0] } },
  { looks: [0.3, 0.5, 1], inflation: 1.4, criterion: { type: 'weighted', effects: [-0.5, 0.5, 2] } },
  { looks: [0.2, 0.4, 0.6, 0.8, 1], inflation: 2, criterion: { type: 'weighted', effects: [0.6] } },
  { looks: [0.5, 1], inflation: 1.5, criterion: { type: 'weighted', effects: [1.5] } },
  { looks: [0.4, 0.7, 1], inflation: 1.1, criterion: { type: 'normal-prior', mean: 0.8, sd: 0.3 } },
])('a plain induction finds nothing better: $criterion at $inflation', ({ looks, inflation, criterion }) => {
  const [alpha, beta] = [0.025, 0.1];
  const problem = problemOf({ looks, alpha, beta, sides: 1, criterion, maxSizeWeight: 0 });
  const best = bestTests(problem)(inflation);
  const { drift } = best;
  const [typeOneCost, typeTwoCost] = best.root.at.map(Math.exp);
  const points =
    criterion.effects?.map((effect) => ({ theta: effect * drift, weight: 1 / criterion.effects.length })) ??
    normalPoints(criterion.mean * drift, criterion.sd * drift);
  const risk = plainBayesRisk({ looks, drift, points, typeOneCost, typeTwoCost });
  expectClose(
    objectiveOf(problem, best),
    inflation * (risk - typeOneCost * alpha - typeTwoCost * beta),
    5e-6,
  );
});

test('α and power hold, by the slow integrator', () => {
  const requests = fc.record({
    looks: fc.constantFrom(2, 3, 6, [0.2, 0.45, 1], [0.5, 0.99, 1]),
    alpha: fc.constantFrom(1e-6, 0.001, 0.025, 0.2),
    power: fc.constantFrom(0.5, 0.8, 0.95, 0.9999),
    inflationFactor: fc.constantFrom(undefined, 1.0001, 1.05, 1.3),
    minimize: fc.constantFrom(
      {},
      { effects: [0] },
      { effects: [1] },
      { type: 'minimax' },
      { type: 'normal-prior' },
    ),
  });
  fc.assert(
    fc.property(requests, (request) => {
      const best = optimal(request);
      const boundary = plannedBoundary(best);
      expectClose(total(slowCrossing(boundary, 0).benefit) / request.alpha, 1, 1e-7);
      expectClose(total(slowCrossing(boundary, best.drift).benefit), request.power, 1e-8);
    }),
    { seed: 5, numRuns: 40 },
  );
});

test('a normal prior’s objective is the slow integrator’s average over that prior', () => {
  const best = optimal({ looks: 3, minimize: { type: 'normal-prior', mean: 1, sd: 0.5 } });
  const points = normalPoints(best.drift, best.drift / 2);
  expectClose(best.objective, total(points.map(({ theta, weight }) => weight * slowSize(best, theta))), 1e-8);
});

test('with α = β the bounds are symmetric about δ/2, and minimax is optimal there', () => {
  const terms = { looks: 4, alpha: 0.05, power: 0.95, inflationFactor: 1.2 };
  const minimax = optimal({ ...terms, minimize: { type: 'minimax' } });
  const mirrored = minimax.looks.map((look) => minimax.drift * Math.sqrt(look.fraction) - look.futility.z);
  expectClose(column(minimax, 'efficacy'), mirrored, 1e-7);
  expectClose(minimax.objective, optimal({ ...terms, minimize: { effects: [0.5] } }).objective, 1e-8);
});

test('the minimax objective is the design’s peak, and no test is better at that peak', () => {
  const terms = { looks: 3, inflationFactor: 1.15 };
  const minimax = optimal({ ...terms, minimize: { type: 'minimax' } });
  const effects = Array.from({ length: 41 }, (_, i) => 0.5 + i / 200);
  const sizes = effects.map((effect) => slowSize(minimax, effect * minimax.drift));
  const peak = Math.max(...sizes);
  expectClose(minimax.objective, peak, 1e-5);
  const atPeak = optimal({ ...terms, minimize: { effects: [effects[sizes.indexOf(peak)]] } });
  expectClose(atPeak.objective, peak, 2e-5);
});

test('a weight on the maximum size is part of the objective, and lowers the maximum', () => {
  const weighted = optimal({ looks: 4, minimize: { effects: [1] }, maxSizeWeight: 0.3 });
  expectClose(
    weighted.objective,
    0.7 * slowSize(weighted, weighted.drift) + 0.3 * weighted.inflationFactor,
    1e-9,
  );
  expect(weighted.inflationFactor).toBeLessThan(
    optimal({ looks: 4, minimize: { effects: [1] } }).inflationFactor,
  );
});

test('with uneven looks the best inflation factor is the lowest of several dips', () => {
  const request = { looks: [0.12, 0.25, 1] };
  const { objective } = optimal(request);
  for (let inflationFactor = 1.02; inflationFactor < 8; inflationFactor *= 1.15) {
    expect(objective).toBeLessThanOrEqual(optimal({ ...request, inflationFactor }).objective);
  }
});

test('looks that the best test never reaches are dropped, with a warning', () => {
  const minimize = { type: 'minimax' };
  const roomy = optimal({ looks: 5, inflationFactor: 2, minimize });
  expect(codes(roomy)).toEqual(['looks-dropped']);
  expectClose(roomy.inflationFactor, 1.6, 1e-12);
  expectClose(
    column(roomy, 'futility'),
    column(optimal({ looks: 4, inflationFactor: 1.6, minimize }), 'futility'),
    1e-3,
  );
});

test.each([
  { looks: 6, power: 0.8, inflationFactor: 1.3, minimize: { effects: [2] } },
  { looks: 10, power: 0.8, inflationFactor: 1.2, minimize: { effects: [1.5] } },
  { looks: 2, inflationFactor: 1.49, minimize: { effects: [1.5] } },
  { looks: 3, alpha: 0.2, power: 0.99, inflationFactor: 1.43, minimize: { effects: [-0.5] } },
  { looks: 6, alpha: 0.001, power: 0.7, minimize: { effects: [2] } },
])('where the best rule has an island, the answer is still a pair of bounds: %j', (request) => {
  const best = optimal(request);
  expect(codes(best)).toContain('near-optimal');
  expectClose(total(slowCrossing(plannedBoundary(best), 0).benefit), best.alpha, 1e-9);
  expectClose(total(slowCrossing(plannedBoundary(best), best.drift).benefit), best.spec.power, 1e-9);
  expect(best.objective).toBeLessThanOrEqual(optimal({ ...request, within: 'power-family' }).objective);
});

test('a search that would outlast a request is refused', () => {
  const looks = [0.5, 0.5001, 1];
  const problem = problemOf({
    looks,
    alpha: 0.025,
    beta: 0.1,
    sides: 1,
    criterion: { type: 'minimax' },
    maxSizeWeight: 0,
  });
  expect(() => problem.charge(1e6)).toThrow(/limit of work/);
  expect(() => bestTests(problem)(1.1)).toThrow(/limit of work/);
});

test('a rule that should go on in two ranges at one look is not passed off as the optimum', () => {
  // The plain induction finds a rule 0.0006 better than the one with a single range at each look.
  const minimize = { effects: [1.5] };
  const looks = [0.262786, 0.327633, 0.507332, 0.750125, 1];
  const best = optimal({ looks, alpha: 0.1, power: 0.95, inflationFactor: 1.553581, minimize });
  expect(best.warnings).toContainEqual({
    code: 'near-optimal',
    message: expect.stringMatching(/separate ranges/),
  });
  expect(() => efficiency(best, minimize)).toThrow(/separate ranges/);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../src/refusal.ts';
import { expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { efficiency, optimal } from '../support/optimal.ts';

const between = (min: number, max: number) =>
  fc.integer({ min: 100 * min, max: 100 * max }).map((hundredths) => hundredths / 100);

const family = (name: string, fields = {}) => fc.record({ family: fc.constant(name), ...fields });

function bindingBounds(looks: number) {
  const each = <Value>(count: number, value: (k: number) => Value) =>
    fc.constant(Array.from({ length: count }, (_, k) => value(k)));
  const spending = fc.oneof(
    family('lan-demets-obrien-fleming'),
    family('lan-demets-pocock'),
    family('kim-demets', { rho: between(0.5, 4) }),
    family('hwang-shih-decani', { gamma: between(-6, 2) }),
    family('custom-spending', { cumulative: each(looks, (k) => ((k + 1) / looks) ** 1.5) }),
  );
  const powerShape = fc.oneof(
    family('obrien-fleming'),
    family('pocock'),
    family('wang-tsiatis', { delta: between(-0.25, 0.5) }),
  );
  const shape = family('shape', { z: each(looks, (k) => 2 - k / looks) });
  const anyEfficacy = fc.oneof(spending, powerShape, shape, family('triangular'), family('haybittle-peto'));
  return fc.oneof(
    fc.tuple(anyEfficacy, spending),
    fc.tuple(
      anyEfficacy,
      spending.map((bound) => ({ ...bound, under: 'null' })),
    ),
    fc.tuple(anyEfficacy, family('fixed', { values: each(looks - 1, (k) => k / looks - 0.5) })),
    fc.tuple(powerShape, family('pampallona-tsiatis', { delta: between(-0.25, 0.5) })),
    fc.tuple(family('triangular'), family('triangular')),
    fc.tuple(shape, family('shape', { z: each(looks - 1, (k) => k / looks - 0.2) })),
  );
}

const requests = fc.constantFrom(2, 3, 5, 8, [0.2, 0.5, 1], [0.4, 0.6, 0.9, 1]).chain((looks) =>
  fc.record({
    looks: fc.constant(looks),
    alpha: fc.constantFrom(0.005, 0.025, 0.05),
    power: fc.constantFrom(0.8, 0.9, 0.95),
    bounds: bindingBounds(typeof looks === 'number' ? looks : looks.length),
  }),
);

const criteria = fc.oneof(
  fc.record({
    effects: fc.tuple(between(-0.5, 2), between(0, 1)),
    weights: fc.tuple(between(0, 1), between(0.25, 1)),
  }),
  fc.record({ type: fc.constant('normal-prior'), mean: between(0, 1), sd: between(0, 1) }),
  fc.constant({ type: 'minimax' }),
);

function existing(request: object) {
  try {
    return design(request);
  } catch (error) {
    if (error instanceof Refusal && error.kind === 'no-answer') return undefined;
    throw error;
  }
}

test('no binding design of any family beats the optimum on the same terms', () => {
  fc.assert(
    fc.property(requests, criteria, ({ bounds: [efficacy, futility], ...terms }, minimize) => {
      const rival = existing({ ...terms, efficacy, futility: { ...futility, binding: true } });
      fc.pre(rival !== undefined && rival.inflationFactor * rival.looks[0].fraction < 0.999);
      const { design: own, optimum, excess } = efficiency(rival, minimize);
      const best = optimal({ ...terms, minimize, inflationFactor: rival.inflationFactor });
      expect(excess).toBeGreaterThan(-1e-8);
      expect(best.objective).toBeLessThan(own.objective + 1e-8);
      expect(best.objective).toBeGreaterThan(optimum.objective - 1e-8);
    }),
    { seed: 2002, numRuns: 300 },
  );
});

test('the design’s own size is the one that it reports, and the optimum is Jennison’s', () => {
  const spending = { family: 'kim-demets', rho: 2 };
  const rival = design({
    looks: 5,
    efficacy: spending,
    futility: { ...spending, binding: true },
    endpoint: { type: 'normal', difference: 0.4, sd: 0.8 },
  });
  const { design: own, optimum, excess, warnings } = efficiency(rival);
  const { fixed, expectedNull, expectedAlternative } = rival.sampleSize;
  expectClose(own.sampleSize, (expectedNull + expectedAlternative) / 2, 1e-8);
  // This design's inflation factor is 1.10, where his table has 62.2%.
  expectClose(optimum.sampleSize / fixed, 0.622, 0.001);
  expectClose(excess, own.information / optimum.information - 1, 1e-12);
  expect(warnings).toEqual([]);
});

test.each([{}, { type: 'minimax' }, { type: 'normal-prior' }])(
  'an optimal design has no excess: %j',
  (minimize) => {
    expectClose(efficiency(optimal({ looks: 4, minimize }), minimize).excess, 0, 1e-8);
  },
);

test('a fixed design is its own optimum', () => {
  const { optimum, excess } = efficiency(design({ looks: 1 }), { type: 'minimax' });
  expectClose([optimum.objective, excess], [1, 0], 1e-9);
});

test('a design of a given size is compared at the power that it attains', () => {
  const rival = design({ looks: 3, maxInformation: 7 });
  const best = optimal({ looks: 3, power: rival.power, maxInformation: 7 });
  expectClose(efficiency(rival).optimum.objective, best.objective, 1e-8);
});

test.each([
  [{}, {}, 'no-futility-bound'],
  [{ futility: { family: 'kim-demets', rho: 2 } }, {}, 'non-binding-futility'],
  [{ looks: 2, efficacy: { family: 'wang-tsiatis', delta: 0.8 } }, { effects: [1.5] }, 'optimum-not-bounds'],
])('terms that differ are warned of: %j', (request, minimize, code) => {
  const answer = efficiency(design({ looks: 3, ...request }), minimize);
  expect(answer.warnings.map((warning) => warning.code)).toContain(code);
  expect(answer.excess).toBeGreaterThan(0);
});

test.each([
  [{ looks: 3, sides: 2, alpha: 0.05 }, /sides: 1 and alpha: 0.025/],
  [{ looks: [0.1, 1] }, /inflation factor is 1/],
  [{ looks: 3, maxInformation: 100 }, /type II error/],
])('a design beyond the search is refused: %j', (request, message) => {
  expect(() => efficiency(design(request))).toThrow(message);
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { column, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { optimal } from '../support/optimal.ts';

const shaped = (terms: object, efficacy: number, futility?: number) =>
  design({
    ...terms,
    efficacy: { family: 'wang-tsiatis', delta: efficacy },
    futility:
      futility === undefined ? null : { family: 'pampallona-tsiatis', delta: futility, binding: true },
  });

const average = ({ information }) =>
  (information.expectedNull + information.expectedAlternative) / 2 / information.fixed;

test.each([
  { within: 'power-family' },
  { within: 'power-family', inflationFactor: 1.2 },
  { within: 'wang-tsiatis' },
  { within: 'wang-tsiatis', inflationFactor: 1.2 },
])('the best shape is the ordinary design with its Δ: %j', (request) => {
  const terms = { looks: [0.3, 0.55, 0.8, 1], power: 0.8 };
  const best = optimal({ ...terms, ...request });
  const same = shaped(terms, best.spec.efficacy.delta, best.spec.futility?.delta);
  expectClose(column(best, 'efficacy'), column(same, 'efficacy'), 1e-8);
  expectClose(column(best, 'futility'), column(same, 'futility'), 1e-8);
  expectClose(best.objective, average(same), 1e-8);
  expectClose(best.inflationFactor, request.inflationFactor ?? same.inflationFactor, 1e-8);
});

test('no member of a family beats its best, with the size free or the same', () => {
  const delta = fc.integer({ min: -45, max: 70 }).map((hundredths) => hundredths / 100);
  const terms = fc.record({
    looks: fc.constantFrom(2, 3, 5, [0.2, 0.7, 1]),
    alpha: fc.constantFrom(0.005, 0.025, 0.1),
    power: fc.constantFrom(0.6, 0.8, 0.95),
  });
  fc.assert(
    fc.property(terms, delta, fc.option(delta, { nil: undefined }), (request, efficacy, futility) => {
      const member = shaped(request, efficacy, futility);
      const within = futility === undefined ? 'wang-tsiatis' : 'power-family';
      const free = optimal({ ...request, within }).objective;
      const sameSize = optimal({ ...request, within, inflationFactor: member.inflationFactor }).objective;
      expect(sameSize).toBeLessThan(average(member) + 1e-7);
      expect(free).toBeLessThan(sameSize + 1e-7);
    }),
    { seed: 11, numRuns: 40 },
  );
});

test('a best Δ at the end of its range is warned of', () => {
  // Without a futility bound the worst case is the maximum size, which only falls as early stopping vanishes.
  const best = optimal({ looks: 3, within: 'wang-tsiatis', minimize: { type: 'minimax' } });
  expect(best.spec.efficacy.delta).toBe(-0.5);
  expectClose(best.objective, best.inflationFactor, 1e-12);
  expect(best.warnings).toMatchObject([{ code: 'optimum-at-limit' }]);
});

test('a two-sided normal prior with almost no spread is its mean', () => {
  const terms = { looks: 4, sides: 2, alpha: 0.05, within: 'wang-tsiatis' };
  const narrow = optimal({ ...terms, minimize: { type: 'normal-prior', mean: 0.3, sd: 1e-6 } });
  expectClose(narrow.objective, optimal({ ...terms, minimize: { effects: [0.3] } }).objective, 1e-9);
});

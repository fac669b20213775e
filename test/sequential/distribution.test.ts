// A mean and a variance for each look, and regions that are not symmetric, against the slow integrator.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { conditionalPowersUnder } from '../../src/sequential/conditional.ts';
import { crossing, crossingUnder } from '../../src/sequential/crossing.ts';
import { solveBounds } from '../../src/sequential/solve.ts';
import { expectClose } from '../support/close.ts';
import { between, fractions } from '../support/random.ts';
import { slowCrossing, total } from '../support/slow-integrator.ts';

const each = (value) => fc.array(value, { minLength: 5, maxLength: 5 });

/** Looks, with a distribution whose information is not in proportion to theirs. */
const anyTrial = fc
  .tuple(fractions(5, 30), between(0.6, 1.6), each(between(-2, 4)), each(between(0.6, 1.5)))
  .map(([information, power, mean, sd]) => ({
    information,
    distribution: {
      information: information.map((at) => 70 * at ** power),
      mean: mean.slice(0, information.length),
      sd: sd.slice(0, information.length),
    },
  }));

function expectAgreement(got, slow) {
  for (const reason of ['benefit', 'harm', 'futility']) expectClose(got[reason], slow[reason], 1e-10, reason);
  expectClose(total([...got.benefit, ...got.harm, ...got.futility, got.undecided]), 1, 1e-10, 'all outcomes');
}

test.each([1, 2])('a mean and a variance for each look, with %i side(s)', (sides) => {
  const bounds = [each(between(1, 4)), each(fc.option(between(-1, 0.9), { nil: -Infinity }))];
  const property = fc.property(anyTrial, ...bounds, ({ information, distribution }, efficacy, futility) => {
    const boundary = { sides, information, efficacy, futility };
    expectAgreement(crossingUnder(boundary, distribution), slowCrossing(boundary, distribution));
  });
  fc.assert(property, { seed: sides, numRuns: 40 });
});

test('regions that are not symmetric, with a gap between harm and futility or without', () => {
  const cuts = each(
    fc.tuple(between(-4, -1), fc.option(between(-1, 0), { nil: undefined }), between(0, 1), between(1, 4)),
  );
  const property = fc.property(
    anyTrial,
    cuts,
    between(-3, 4),
    ({ information, distribution }, rows, drift) => {
      const looks = information.map((_, k) => {
        const [harm, lower = harm, upper, efficacy] = rows[k];
        return { harm, futility: { lower, upper }, efficacy };
      });
      const bounds = {
        information,
        efficacy: looks.map((look) => look.efficacy),
        futility: looks.map((look) => look.futility.upper),
        futilityFrom: looks.map((look) => look.futility.lower),
        harm: looks.map((look) => look.harm),
      };
      expectAgreement(crossing({ information, looks }, drift), slowCrossing(bounds, drift));
      expectAgreement(
        crossingUnder({ information, looks }, distribution),
        slowCrossing(bounds, distribution),
      );
    },
  );
  fc.assert(property, { seed: 3, numRuns: 30 });
});

test.each([1, 2])('bounds spend α under the null and β under the distribution, with %i side(s)', (sides) => {
  const information = [0.3, 0.65, 1];
  const distribution = { information: [20, 48, 80], mean: [0.6, 1.9, 3.1], sd: [0.97, 1.04, 1.1] };
  const [alpha, beta] = [
    [0.001, 0.007, 0.017],
    [0.01, 0.03, 0.02],
  ];
  const spends = (errors) => errors.map((spend) => ({ spend }));
  const problem = {
    sides,
    information,
    efficacy: spends(alpha),
    futility: spends(beta),
    spentUnder: distribution,
  };
  const { boundary } = solveBounds(problem);
  expectClose(slowCrossing(boundary, 0).benefit, alpha, 1e-11);
  expectClose(slowCrossing(boundary, distribution).futility, beta, 1e-11);
});

test('conditional power, averaged over the first look, is the later power of the slow integrator', () => {
  const boundary = {
    sides: 1,
    information: [0.3, 0.65, 1],
    efficacy: [Infinity, 2.6, 2],
    futility: [-Infinity, 0.2, 2],
  };
  const distribution = { information: [20, 48, 80], mean: [0.6, 1.9, 3.1], sd: [0.8, 1.04, 1.1] };
  const slow = slowCrossing(boundary, distribution);
  const starts = Array.from({ length: 141 }, (_, i) => -6.4 + i / 10);
  const [powers] = conditionalPowersUnder(boundary, distribution, [starts, [], []]);
  expect(powers).toHaveLength(starts.length);
  expectClose(
    total(starts.map((z, i) => (powers[i] * slow.densityAt(0, z)) / 10)),
    total(slow.benefit),
    1e-9,
  );
});

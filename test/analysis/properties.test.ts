// What must hold of every analysis: with margins, in both directions, with one side or two.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { upperQuantile } from '../../src/numerics/normal.ts';
import { Refusal } from '../../src/refusal.ts';
import { analysis, field } from '../support/analysis.ts';
import { codes, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';
import { between, boundsRequest, fractions, spendingFamily } from '../support/random.ts';
import { normalTail } from '../support/slow-integrator.ts';

const RUNS = { seed: 4, numRuns: Number(process.env.PROPERTY_RUNS ?? 150) };

const endpoints = fc.constantFrom(
  { type: 'canonical', theta: -0.4 },
  { type: 'normal', difference: 0, nullEffect: -0.3, sd: 1 },
  { type: 'normal', difference: -0.3, sd: 1.5, allocationRatio: 2 },
  { type: 'survival', hazardRatio: 1, nullEffect: 1.3 },
  { type: 'survival', hazardRatio: 1.4 },
  { type: 'binary', controlRate: 0.3, treatmentRate: 0.3, scale: 'odds-ratio', nullEffect: 0.7 },
);

const designs = fc.tuple(boundsRequest(fractions(5, 5)), endpoints).map(([bounds, endpoint]) => {
  try {
    return design({ ...bounds, endpoint });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
});

const isRatio = ({ spec }) => ['survival', 'binary'].includes(spec.endpoint.type);
const nullOf = ({ spec }) => spec.endpoint.nullEffect ?? 0;
const excludes = ({ lower, upper }, value) => lower > value || upper < value;

/** The limit on the side of the null is on the side of benefit; with two sides, either side counts. */
function showsEffect(plan, interval) {
  if (plan.spec.sides === 2) return excludes(interval, nullOf(plan));
  const higherIsBetter = plan.looks.at(-1).efficacy.effect > nullOf(plan);
  return higherIsBetter ? interval.lower > nullOf(plan) : interval.upper < nullOf(plan);
}

/** Runs a trial on the statistics given, a little off plan or on it, to its first stop. */
function runToStop(plan, statistics: number[], early: number) {
  const looks = plan.spec.looks.map((at, k) => ({ fraction: at < 1 ? at * early : 1, z: statistics[k] }));
  for (let count = 1; ; count++) {
    const answer = analysis(plan, looks.slice(0, count));
    if (answer.decision !== 'continue') return answer;
  }
}

test('p ≤ α, and the interval excludes the null, exactly when the design rejects', () => {
  const seen = new Set();
  const statistics = fc.array(fc.oneof(between(-3.5, 4), between(1, 2.6)), { minLength: 5, maxLength: 5 });
  fc.assert(
    fc.property(designs, statistics, fc.constantFrom(1, 0.9), (plan, z, early) => {
      fc.pre(plan !== undefined);
      const answer = runToStop(plan, z, early);
      const { decision, inference } = answer;
      seen.add(decision);
      const rejected = decision !== 'stop-futility';
      expect(inference.p <= plan.spec.alpha).toBe(rejected);
      expect(showsEffect(plan, inference)).toBe(rejected);
      expect(inference.lower).toBeLessThan(inference.medianUnbiased);
      expect(inference.medianUnbiased).toBeLessThan(inference.upper);
      for (const look of answer.looks) {
        const crossed = ['stop-efficacy', 'stop-harm'].includes(look.decision);
        expect(look.repeatedP <= plan.spec.alpha).toBe(crossed);
        expect(showsEffect(plan, look.repeatedInterval)).toBe(crossed);
      }
    }),
    RUNS,
  );
  expect(seen.size).toBe(3);
});

test('a z on the efficacy bound has p = α and a limit at the null', () => {
  fc.assert(
    fc.property(designs, (plan) => {
      fc.pre(plan !== undefined);
      const { looks, spec } = plan;
      const inside = (look) => (look.efficacy.z + (look.futility?.z ?? 0)) / 2;
      const sent = looks.map((look) => ({ fraction: look.fraction, z: inside(look) }));
      const bound = analysis(plan, sent).looks.at(-1).efficacy.z;
      const answer = analysis(plan, sent.with(-1, { fraction: 1, z: bound }));
      expect(answer.decision).toBe('stop-efficacy');
      expect(answer.inference.p).toBeLessThanOrEqual(spec.alpha);
      expectClose([answer.inference.p, answer.looks.at(-1).repeatedP], [spec.alpha, spec.alpha], 1e-9);
      const { lower, upper } = answer.inference;
      expectClose(Math.min(Math.abs(lower - nullOf(plan)), Math.abs(upper - nullOf(plan))), 0, 1e-8);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 3 },
  );
});

test('a stop at the first look gives the fixed-sample answer', () => {
  fc.assert(
    fc.property(designs, between(0, 2), fc.boolean(), (plan, beyond, harmful) => {
      fc.pre(plan !== undefined);
      const { sides, alpha } = plan.spec;
      const [{ efficacy, fraction, information }] = plan.looks;
      const z = (efficacy.z + beyond + 1e-6) * (harmful && sides === 2 ? -1 : 1);
      const { inference } = analysis(plan, [{ z, fraction }]);
      const link = isRatio(plan) ? Math.log : (effect) => effect;
      const centre =
        link(nullOf(plan)) + (Math.sign(efficacy.effect - nullOf(plan)) * z) / Math.sqrt(information);
      const half = upperQuantile(alpha / sides) / Math.sqrt(information);
      expectClose(inference.p / (sides * normalTail(Math.abs(z))), 1, 1e-9);
      const got = [inference.lower, inference.medianUnbiased, inference.mle, inference.upper].map(link);
      expectClose(got, [centre - half, centre, centre, centre + half], 1e-8);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});

test('a later look changes nothing of an earlier one', () => {
  const plan = design({
    looks: 4,
    efficacy: { family: 'pocock' },
    futility: { family: 'lan-demets-pocock' },
  });
  const looks = [0.25, 0.55, 0.7].map((fraction) => ({ fraction, z: 1.9 }));
  const [short, long] = [analysis(plan, looks.slice(0, 2)), analysis(plan, looks)];
  expectClose(field(long, 'repeatedP').slice(0, 2), field(short, 'repeatedP'), 1e-9);
});

test('on plan or off it, the design at the level of the repeated p has its bound at z', () => {
  const family = fc.oneof(
    spendingFamily,
    fc.constantFrom({ family: 'obrien-fleming' }, { family: 'pocock' }),
  );
  const timing = fc.constantFrom([0.25, 0.5], [0.3, 0.62], [0.1, 0.9]);
  fc.assert(
    fc.property(family, fc.constantFrom(1, 2), timing, between(2, 4), (efficacy, sides, at, z) => {
      const lookAt = (alpha) =>
        analysis(design({ looks: 4, alpha, sides, efficacy }), [
          { fraction: at[0], z: 0 },
          { fraction: at[1], z },
        ]).looks[1];
      const level = lookAt(0.025).repeatedP;
      // No design has an alpha above 0.5, so there it is the bound at 0.5 that must lie above z.
      if (level > 0.5) expect(lookAt(0.5).efficacy.z).toBeGreaterThan(z);
      else expectClose(lookAt(level).efficacy.z, z, 1e-7);
    }),
    { ...RUNS, numRuns: RUNS.numRuns / 2 },
  );
});

test('a futility stop just under the efficacy bound does not get p ≤ α', () => {
  const plan = design({ looks: [0.9, 1], futility: { family: 'fixed', values: [2.05] } });
  const answer = analysis(plan, [{ fraction: 0.9, z: 2.02 }]);
  expect([answer.decision, codes(answer)]).toEqual(['stop-futility', ['ordering-changed']]);
  expect(answer.inference.p).toBeGreaterThan(0.025);
  expect(answer.inference.lower).toBeLessThan(0);
});

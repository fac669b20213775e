import fc from 'fast-check';
import { expect, test } from 'vitest';
import { monitor } from '../../../src/design/monitoring/monitor.ts';
import { codes, column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { boundError, boundsOf } from '../../support/design-errors.ts';
import { between, boundsRequest, fractions, spendingFamily } from '../../support/random.ts';
import { slowCrossing, total } from '../../support/slow-integrator.ts';

const at = (made, list: number[], final = false) =>
  monitor(made, { looks: list.map((fraction) => ({ fraction })), final }).answer;

/** Interim looks before 0.8, and a last one that under- or over-runs. */
const offPlan = fc
  .tuple(fractions(6, 5), between(0.85, 1.3))
  .map(([list, end]) => [...list.map((fraction) => 0.8 * fraction), end]);

const evenPlans = boundsRequest(fractions(5, 3));

test('on plan, monitoring gives the planned bounds of any family', () => {
  const property = fc.property(evenPlans, (request) => {
    const made = design(request);
    const answer = at(made, made.spec.looks);
    for (const side of ['efficacy', 'futility'] as const)
      expectClose(column(answer, side), column(made, side), 1e-8);
    expectClose(answer.attainedPower, request.power, 1e-9);
  });
  fc.assert(property, { seed: 15, numRuns: 50 });
});

test('off plan, any family spends exactly α (slow integrator), and no look depends on a later one', () => {
  const property = fc.property(evenPlans, offPlan, (request, list) => {
    const made = design(request);
    const answer = at(made, list, true);
    const bounds = boundsOf(answer, request.sides);
    const slow = slowCrossing(request.futility?.binding ? bounds : { ...bounds, futility: undefined }, 0);
    expectClose(total(slow.benefit) + total(slow.harm), request.alpha, 1e-9, 'alpha');
    expectClose(answer.attainedPower, total(slowCrossing(bounds, made.drift).benefit), 1e-9, 'power');
    const earlier = at(made, list.slice(0, -1));
    for (const side of ['efficacy', 'futility'] as const) {
      for (const field of ['z', 'conditionalPower']) {
        expectClose(column(earlier, side, field), column(answer, side, field).slice(0, -1), 1e-9, field);
      }
    }
  });
  fc.assert(property, { seed: 16, numRuns: 50 });
});

test('a spending time sets what is spent, and the information sets the correlation (slow integrator)', () => {
  const property = fc.property(spendingFamily, (efficacy) => {
    const times = [0.2, 0.7, 1];
    const looks = [0.4, 1.1, 1.2].map((fraction, k) => ({ fraction, spendingTime: times[k] }));
    const bounds = boundsOf(monitor(design({ looks: 3, efficacy }), { looks, final: false }).answer, 1);
    const slow = slowCrossing(bounds, 0);
    expect(boundError(efficacy, 0.025, times, bounds.efficacy, slow.benefit, slow.densityAt)).toBeLessThan(
      1e-8,
    );
  });
  fc.assert(property, { seed: 17, numRuns: 15 });
});

test('a skipped look passes its error on, as if the look were not there', () => {
  const skipping = design({ looks: 4, efficacy: { family: 'lan-demets-pocock', skipLooks: [1, 3] } });
  const without = design({ looks: 2, efficacy: { family: 'lan-demets-pocock' } });
  const [second, fourth] = column(without, 'efficacy');
  expectClose(column(skipping, 'efficacy'), [null, second, null, fourth], 1e-10);
  expectClose(column(at(skipping, [0.2, 0.5]), 'efficacy'), [null, second], 1e-10);
});

test('the planned number of looks does not end a trial, and an early end is flagged', () => {
  const made = design({ looks: 2 });
  const running = at(made, [0.4, 0.8]);
  expect([running.looks[1].final, codes(running)]).toEqual([false, ['planned-looks-reached']]);
  expect(codes(at(made, [0.4, 0.8], true))).toEqual(['under-running']);
  expect(codes(at(made, [0.4, 1.2]))).toEqual(['over-running']);
});

test('events, subjects, arms and information are one measure (closed forms)', () => {
  const survival = design({ looks: 2, endpoint: { type: 'survival', hazardRatio: 0.7, allocationRatio: 2 } });
  const first = (made, look: object) => monitor(made, { looks: [look], final: false }).answer.looks[0];
  const byEvents = first(survival, { events: 90 });
  expectClose(byEvents.information, 20, 1e-12);
  expectClose(byEvents.efficacy.effect, Math.exp(-byEvents.efficacy.z / Math.sqrt(20)), 1e-12);
  const means = design({ looks: 2, endpoint: { type: 'normal', difference: -0.5, sd: 2 } });
  expectClose(first(means, { sampleSize: 160 }).information, 10, 1e-12);
  const byArms = first(means, { sampleSize: { control: 40, treatment: 120 } });
  expectClose(
    [byArms.information, byArms.efficacy.effect],
    [7.5, -byArms.efficacy.z / Math.sqrt(7.5)],
    1e-12,
  );
});

test('binding futility that leaves too little to spend is refused', () => {
  const made = design({ looks: 3, futility: { family: 'fixed', values: [0.5, 1], binding: true } });
  const drastic = { ...made, spec: { ...made.spec, futility: { ...made.spec.futility, values: [2.5, 1] } } };
  expect(() => at(drastic, [0.3, 0.7, 1])).toThrow(/too little probability is left/);
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MultiArmRequest } from '../../schemas/multi-arm/design.ts';
import { plannedBoundary } from '../../src/design/stored.ts';
import { multiArmCharacteristics } from '../../src/multi-arm/characteristics.ts';
import { planMultiArm } from '../../src/multi-arm/design.ts';
import { dunnettTail, loadingOf } from '../../src/multi-arm/dunnett.ts';
import { tailErrors } from '../../src/multi-arm/familywise-bounds.ts';
import { FINE } from '../../src/multi-arm/lattice.ts';
import { monitorMultiArm } from '../../src/multi-arm/monitor.ts';
import { normaliseMultiArm } from '../../src/multi-arm/normalise.ts';
import { powerOf } from '../../src/multi-arm/power.ts';
import { sum } from '../../src/numerics/arrays.ts';
import { Random } from '../../src/numerics/random.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { column, expectClose } from '../support/close.ts';
import { design } from '../support/design.ts';

const read = validatorFor(MultiArmRequest);
const multiArm = (request: object) => planMultiArm(normaliseMultiArm(read(request)));
const NORMAL = { type: 'normal', difference: 0.4, sd: 1 };
const RHO_2 = { family: 'kim-demets', rho: 2 };
const at = (fractions: number[], final = false) => ({
  looks: fractions.map((fraction) => ({ fraction })),
  final,
});

describe('against mvtnorm 1.1.3, Miwa', () => {
  test.each([
    [{ treatments: 3, looks: 2 }, [3.2740845, 2.358371]],
    [
      { treatments: 2, looks: [0.3, 0.7, 1], efficacy: RHO_2, endpoint: { ...NORMAL, allocationRatio: 0.5 } },
      [3.0520358, 2.5425534, 2.3382435],
    ],
    [
      { treatments: 2, looks: 2, sides: 2, alpha: 0.05, efficacy: { family: 'pocock' } },
      [2.4228118, 2.4228118],
    ],
  ])('%j', (request, bounds) => expectClose(column(multiArm(request), 'efficacy'), bounds, 2e-6));

  test('binding futility, and the three powers', () => {
    const plan = multiArm({
      treatments: 2,
      looks: 2,
      efficacy: { family: 'obrien-fleming' },
      futility: { family: 'fixed', values: [0.5], binding: true },
      maxInformation: 1,
      endpoint: { theta: 3.2 },
      otherEffect: 1.2,
    });
    expectClose(column(plan, 'efficacy')[1], 2.2080855, 2e-6);
    expectClose(
      [plan.powers.best, plan.powers.arm, plan.powers.any],
      [0.8185791, 0.8276782, 0.8351675],
      1e-6,
    );
  });
});

test('a first look spends by Dunnett’s tail, however deep', () => {
  for (const first of [0.01, 0.05, 0.5]) {
    const { z, spent } = multiArm({ treatments: 8, looks: [first, 1] }).looks[0].efficacy;
    expectClose(dunnettTail(z, Array(8).fill(loadingOf(1))) / spent, 1, 2e-5);
  }
});

test.each([
  { looks: [0.02, 0.04, 0.5, 1], endpoint: NORMAL, futility: RHO_2 },
  { looks: 3, efficacy: { family: 'hwang-shih-decani', gamma: 40 }, futility: { ...RHO_2, under: 'null' } },
  {
    looks: 3,
    futility: { ...RHO_2, binding: true },
    endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.35, nullEffect: 0.15 },
  },
  {
    looks: 3,
    efficacy: { family: 'pocock' },
    futility: { family: 'pampallona-tsiatis', delta: 0.25, binding: true },
    sides: 2,
  },
  {
    looks: 3,
    efficacy: { skipLooks: [1] },
    futility: { family: 'fixed', values: [0.2, 0.3], scale: 'conditional-power' },
    maxEvents: 300,
    endpoint: { type: 'survival', hazardRatio: 0.7 },
  },
  {
    looks: 2,
    efficacy: { family: 'haybittle-peto' },
    maxSampleSize: 40,
    endpoint: { ...NORMAL, difference: -1, test: 't', allocationRatio: 2 },
  },
])('one treatment is the two-arm design, which has no lattice: %j', (request) => {
  const [ours, ordinary] = [multiArm({ treatments: 1, ...request }), design(request)];
  for (const bound of ['efficacy', 'futility'] as const)
    expectClose(column(ours, bound), column(ordinary, bound), 2e-5);
  expectClose([ours.power, ours.rounded?.power], [ordinary.power, ordinary.rounded?.power], 2e-6);
  for (const size of ['fixed', 'max', 'expectedNull', 'expectedAlternative']) {
    expectClose(ours.information[size] / ordinary.information[size], 1, 1e-5);
  }
});

/** Whole trials, arm by arm. Subjects are in units of the control arm's maximum. */
function simulate(plan, lead: number, others: number, trials: number, ratio: number) {
  const { sides, information, efficacy, futility } = plannedBoundary(plan);
  const random = new Random(1, 0);
  const totals = { best: 0, arm: 0, any: 0, error: 0, subjects: 0, emptied: 0 };
  for (let trial = 0; trial < trials; trial++) {
    let control = 0;
    let arms = Array.from({ length: plan.treatments }, (_, i) => ({ lead: i === 0, own: 0, z: 0 }));
    let harm = false;
    for (let k = 0; k < information.length && arms.length > 0; k++) {
      const step = information[k] - (information[k - 1] ?? 0);
      totals.subjects += step * (1 + ratio * arms.length);
      control += Math.sqrt(step) * random.normal();
      for (const arm of arms) {
        arm.own += Math.sqrt(step / ratio) * random.normal();
        arm.z =
          (arm.own - control) / Math.sqrt(information[k] * (1 + 1 / ratio)) +
          (arm.lead ? lead : others) * Math.sqrt(information[k]);
      }
      const winners = arms.filter(({ z }) => z >= efficacy[k]).sort((a, b) => b.z - a.z);
      harm ||= sides === 2 && arms.some(({ z }) => z <= -efficacy[k]);
      arms = arms.filter(({ z }) =>
        sides === 2 ? Math.abs(z) > futility[k] && z > -efficacy[k] : z > futility[k],
      );
      if (k === 1 && arms.length === 0) totals.emptied++;
      if (winners.length === 0) continue;
      totals.any++;
      totals.best += Number(winners[0].lead);
      totals.arm += Number(winners.some((arm) => arm.lead));
      harm = true;
      break;
    }
    totals.error += Number(harm);
  }
  return Object.fromEntries(Object.entries(totals).map(([name, total]) => [name, total / trials]));
}

test.each([
  {
    treatments: 8,
    looks: 5,
    efficacy: { family: 'triangular' },
    futility: { family: 'triangular', binding: true },
    ratio: 0.35,
  },
  { treatments: 3, looks: 3, sides: 2, efficacy: RHO_2, futility: { ...RHO_2, binding: true }, ratio: 1.5 },
])('simulated trials agree, within 3.5 standard errors: %j', ({ ratio, ...request }) => {
  const plan = multiArm({
    ...request,
    alpha: 0.2,
    power: 0.7,
    otherEffect: 0.15,
    endpoint: { ...NORMAL, allocationRatio: ratio },
  });
  const [ifNull, ifAlternative] = [0, plan.drift].map((drift) =>
    simulate(plan, drift, (drift * 0.15) / 0.4, 150_000, ratio),
  );
  const { best, arm, any } = plan.powers;
  expectClose(
    [ifNull.error, ifAlternative.best, ifAlternative.arm, ifAlternative.any],
    [0.2, best, arm, any],
    0.004,
  );
  expectClose(best, 0.7, 1e-6);
  expectClose(ifNull.emptied, plan.looks[1].futility.stopNull, 0.004);
  const { control, treatment } = plan.looks.at(-1);
  expectClose((ifNull.subjects * control) / plan.sampleSize.expectedNull, 1, 0.004);
  expectClose((ifAlternative.subjects * control) / plan.sampleSize.expectedAlternative, 1, 0.004);
  expectClose(0.4 / Math.sqrt(1 / control + 1 / treatment), plan.drift, 1e-9);
  expect(plan.rounded.looks.at(-1)).toMatchObject({
    control: Math.ceil(control),
    treatment: Math.ceil(treatment),
  });
});

test('8 arms at 5 looks: importance sampling of the 40 statistics gave 0.025004 ± 0.000003 at these bounds', () => {
  const boundary = {
    sides: 1 as const,
    information: [0.2, 0.4, 0.6, 0.8, 1],
    efficacy: [5.2712486, 3.8807176, 3.2825593, 2.947279, 2.7296275],
    futility: Array(5).fill(-Infinity),
  };
  expectClose(
    sum(tailErrors({ treatments: 8, loading: loadingOf(1), accuracy: FINE, charge() {} }, boundary)),
    0.025004,
    1e-5,
  );
});

test('a far finer lattice moves no error or power by 1e-6', () => {
  const look = fc.record({
    step: fc.integer({ min: 1, max: 30 }),
    efficacy: fc.integer({ min: 15, max: 50 }),
    width: fc.option(fc.integer({ min: 3, max: 40 })),
  });
  fc.assert(
    fc.property(
      fc.integer({ min: 2, max: 8 }),
      fc.constantFrom(0.01, 0.4, 1, 4),
      fc.constantFrom(1, 2),
      fc.array(look, { minLength: 2, maxLength: 3 }),
      (treatments, ratio, sides: 1 | 2, looks) => {
        const steps = looks.map(({ step }) => step);
        const boundary = {
          sides,
          information: steps.map((_, k) => sum(steps.slice(0, k + 1)) / sum(steps)),
          efficacy: looks.map(({ efficacy }) => efficacy / 10),
          futility: looks.map(({ efficacy, width }) => (width ? (efficacy - width) / 10 : -Infinity)),
        };
        const [usual, finer] = [FINE, 26].map((accuracy) => {
          const control = { treatments, loading: loadingOf(ratio), accuracy, charge() {} };
          return [
            ...tailErrors(control, boundary),
            powerOf(control, boundary, { lead: 3.5, others: 1.5 }, 'best'),
          ];
        });
        expectClose(usual, finer, 1e-6);
      },
    ),
    { seed: 1, numRuns: 30 },
  );
});

test('the size and the power give each other, and the curve passes through the design', () => {
  const request = {
    treatments: 4,
    looks: 3,
    futility: RHO_2,
    otherEffect: 0.8,
    endpoint: { type: 'binary', controlRate: 0.4, treatmentRate: 0.25, scale: 'odds-ratio' },
  };
  const plan = multiArm(request);
  const sized = multiArm({ ...request, maxSampleSize: plan.sampleSize.max });
  expectClose([sized.power, sized.inflationFactor], [0.9, plan.inflationFactor], 1e-5);
  const [scenario] = multiArmCharacteristics(plan, { effects: [0.5] }).scenarios;
  expectClose(
    [scenario.power, scenario.expectedSampleSize / plan.sampleSize.expectedAlternative],
    [0.9, 1],
    2e-5,
  );
});

describe('monitoring', () => {
  test.each([
    { futility: { ...RHO_2, binding: true } },
    { efficacy: { family: 'triangular' }, futility: { family: 'triangular', binding: true } },
  ])('gives the plan on plan, spends all of α off it, and never moves an earlier bound: %j', (bounds) => {
    const plan = multiArm({ treatments: 3, looks: 3, ...bounds });
    const onPlan = monitorMultiArm(plan, at(plan.spec.looks));
    for (const bound of ['efficacy', 'futility'] as const)
      expectClose(column(onPlan, bound), column(plan, bound), 1e-9);
    const [before, after] = [at([0.3, 0.55]), at([0.3, 0.55, 0.8, 0.96], true)].map((looks) =>
      monitorMultiArm(plan, looks),
    );
    expectClose(column(after, 'efficacy').slice(0, 2), column(before, 'efficacy'), 1e-9);
    expectClose(after.attainedAlpha, 0.025, 1e-7);
    expectClose(simulate({ ...plan, looks: after.looks }, 0, 0, 100_000, 1).error, 0.025, 0.0017);
  });

  test('at other looks it gives the design for those looks: mvtnorm 1.1.3', () => {
    const plan = multiArm({
      treatments: 2,
      looks: 2,
      efficacy: RHO_2,
      endpoint: { ...NORMAL, allocationRatio: 0.5 },
    });
    expectClose(
      column(monitorMultiArm(plan, at([0.3, 0.7, 1])), 'efficacy'),
      [3.0520358, 2.5425534, 2.3382435],
      2e-6,
    );
  });
});

// Several arms of rates: exact chances, the warning, and simulated counts.
import { expect, test } from 'vitest';
import { multiArmCharacteristics } from '../../src/multi-arm/characteristics.ts';
import { monitorMultiArm } from '../../src/multi-arm/monitor.ts';
import { pmf, pooledZ } from '../support/binomial-trial.ts';
import { codes, column, expectClose } from '../support/close.ts';
import { multiArm } from '../support/multi-arm.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const SIX_ARMS = {
  treatments: 6,
  looks: 2,
  power: 0.8,
  efficacy: { family: 'pocock' },
  endpoint: { type: 'binary', controlRate: 0.05, treatmentRate: 0.14, allocationRatio: 0.4 },
};

/** Every outcome of a control and two arms over two stages of n each, one trial at a time. */
function everyOutcome(n: number, rates: number[], efficacy: number[], futility: number) {
  const chances = rates.map((rate) => pmf(n, rate));
  const stages = chances[0].flatMap((p, c) =>
    chances[1].flatMap((q, a) => chances[2].map((r, b) => ({ counts: [c, a, b], chance: p * q * r }))),
  );
  const found = { efficacy: [0, 0], arm: 0, best: 0, subjects: 0 };
  const ends = (k: number, [lead, other]: number[], chance: number) => {
    if (Math.max(lead, other) < efficacy[k]) return false;
    found.efficacy[k] += chance;
    if (lead >= efficacy[k]) found.arm += chance;
    found.best += lead > other ? chance : lead === other ? chance / 2 : 0;
    return true;
  };
  for (const { counts, chance } of stages) {
    const first = [1, 2].map((arm) => pooledZ(counts[0], n, counts[arm], n));
    const left = first.filter((z) => z > futility).length;
    found.subjects += 3 * n * chance;
    if (ends(0, first, chance) || left === 0) continue;
    found.subjects += (1 + left) * n * chance;
    for (const next of stages) {
      const zOf = (arm: number) =>
        first[arm - 1] > futility
          ? pooledZ(counts[0] + next.counts[0], 2 * n, counts[arm] + next.counts[arm], 2 * n)
          : -Infinity;
      ends(1, [zOf(1), zOf(2)], chance * next.chance);
    }
  }
  return found;
}

test.each(['best', 'arm'])(
  'exact chances are those of every outcome taken one by one (power: %s)',
  (powerFor) => {
    const endpoint = { type: 'binary', controlRate: 0.3, treatmentRate: 0.75 };
    const futility = { family: 'fixed', values: [0] };
    const plan = multiArm({
      treatments: 2,
      looks: 2,
      maxSampleSize: 48,
      efficacy: { family: 'pocock' },
      futility,
      otherEffect: 0.3,
      powerFor,
      endpoint,
    });
    const [exact] = multiArmCharacteristics(plan, { method: 'exact', effects: [0.45] }).scenarios;
    const plain = everyOutcome(8, [0.3, 0.75, 0.6], column(plan, 'efficacy'), 0);
    expectClose(
      [exact.efficacy, exact.power, exact.expectedSampleSize],
      [plain.efficacy, plain[powerFor], plain.subjects],
      1e-6,
    );
  },
);

test('six small arms exceed the familywise error: the design says so, and simulated counts show it', () => {
  const plan = multiArm(SIX_ARMS);
  expect(codes(plan)).toEqual(['familywise-error-approximate', 'approximation-poor']);
  const [exact] = multiArmCharacteristics(plan, { method: 'exact', effects: [0] }).scenarios;
  const simulated = simulate({
    type: 'multi-arm',
    design: SIX_ARMS,
    analysis: 'design-bounds',
    truth: { effects: Array(6).fill(0) },
    replicates: 40_000,
  });
  expect(exact.reject).toBeGreaterThan(0.035);
  expectNear(simulated.reject, exact.reject);
  expectNear(simulated.sampleSize, exact.expectedSampleSize);
  expect(codes(simulated)).toEqual(['error-inflated']);
});

test('tied counts favour no arm when one is to be kept', () => {
  const design = {
    treatments: 2,
    looks: 2,
    maxSampleSize: 60,
    endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.7 },
  };
  const result = simulate({
    type: 'multi-arm',
    design,
    selection: { keep: 1 },
    truth: { effects: [0, 0] },
    replicates: 10_000,
  });
  for (const { selected } of result.hypotheses) expectNear(selected, 0.5, 0.002);
});

test('equal arms have no warning', () => {
  expect(
    multiArm({ treatments: 3, looks: 2, endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.42 } })
      .warnings,
  ).toEqual([]);
});

test('Haybittle-Peto keeps its z at a late look, and the last takes the familywise error that is left', () => {
  const plan = multiArm({ treatments: 3, looks: 2, efficacy: { family: 'haybittle-peto' } });
  const answer = monitorMultiArm(plan, { looks: [{ fraction: 0.7 }, { fraction: 1.03 }], final: true });
  expectClose([answer.looks[0].efficacy.z, answer.attainedAlpha], [3, 0.025], 1e-6);
});

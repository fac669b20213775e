import { expect, test } from 'vitest';
import { DropTheLosersRequest } from '../../schemas/multiplicity/drop-the-losers.ts';
import { SelectBestRequest } from '../../schemas/multiplicity/select-best.ts';
import { dropTheLosers } from '../../src/multiplicity/drop-the-losers/design.ts';
import { selectBest } from '../../src/multiplicity/select-best/select-best.ts';
import { Random } from '../../src/numerics/random.ts';
import { Cell } from '../../src/simulation/tally.ts';
import { caller, expectRefusal } from '../adaptive/support.ts';
import { codes, expectClose } from '../support/close.ts';
import { expectNear } from '../support/simulation.ts';

const plan = caller(DropTheLosersRequest, dropTheLosers);
const endpoint = { type: 'normal', difference: 0.545, sd: 1 };

test('two stages are Thall, Simon and Ellenberg’s design without a futility stop', () => {
  const answer = plan({ arms: [4, 1], endpoint, otherEffect: 0.178, stageSizes: [30, 50], size: 160 });
  const same = caller(
    SelectBestRequest,
    selectBest,
  )({ treatments: 4, sd: 1, effect: 0.545, otherEffect: 0.178, perArm: [30, 50] });
  expectClose([answer.criticalZ, answer.power], [same.criticalZ, same.power], 1e-7);
});

test('three stages with unequal sizes and allocation have the error and power of a simulation', () => {
  const arms = [6, 3, 1];
  const answer = plan({
    arms,
    alpha: 0.05,
    power: 0.8,
    endpoint: { ...endpoint, allocationRatio: 0.5 },
    otherEffect: 0.178,
    stageSizes: [1, 2, 1.5],
  });
  const random = new Random(9, 0);
  for (const [lead, others, wanted] of [
    [0, 0, 0.05],
    [0.545, 0.178, 0.8],
  ]) {
    const rejected = new Cell();
    for (let run = 0; run < 60_000; run++) {
      let left = Array.from({ length: 6 }, (_, i) => ({ effect: i === 0 ? lead : others, total: 0 }));
      for (const { size, arms: kept } of answer.stages) {
        left = left.sort((a, b) => b.total - a.total).slice(0, kept);
        for (const arm of left) arm.total += (arm.effect * size) / 3 + Math.sqrt(size / 3) * random.normal();
      }
      const n = answer.size / 3;
      const z = (left[0].total / n - random.normal() / Math.sqrt(2 * n)) / Math.sqrt(1.5 / n);
      rejected.add(Number(z >= answer.criticalZ && left[0].effect === lead));
    }
    expectNear(rejected.mean(), wanted);
  }
});

test('a third stage saves subjects, and arms that do not fall are refused', () => {
  const total = (arms: number[]) =>
    plan({ arms, alpha: 0.05, endpoint, otherEffect: 0.178 }).roundedSampleSize;
  expect(total([4, 2, 1])).toBeLessThan(total([4, 1]));
  expectRefusal(() => total([4, 4, 1]), '/arms/1');
});

// In 100,000 binomial trials under the null, the familywise error was 0.021 with equal arms and 0.032 at 1:2.
test.each([
  [1, []],
  [0.5, ['familywise-error-approximate']],
])('rare events at the allocation %d warn only if the error is inflated', (allocationRatio, expected) => {
  const rates = { type: 'binary', controlRate: 0.05, treatmentRate: 0.25, allocationRatio };
  expect(codes(plan({ arms: [4, 1], endpoint: rates }))).toEqual(expected);
});

test('accrual is refused, since the answer has no dates', () => {
  const dated = {
    type: 'survival',
    hazardRatio: 0.7,
    controlMedian: 12,
    accrual: [{ duration: 24, rate: 30 }],
  };
  expectRefusal(() => plan({ arms: [4, 1], endpoint: dated }), '/endpoint/accrual');
});

import { describe, expect, test } from 'vitest';
import { SelectBestRequest } from '../../../schemas/multiplicity/select-best.ts';
import { dunnettTail } from '../../../src/multi-arm/dunnett.ts';
import { selectBest } from '../../../src/multiplicity/select-best/select-best.ts';
import { upperQuantile } from '../../../src/numerics/normal.ts';
import { validatorFor } from '../../../src/service/validation/validator.ts';
import { expectClose } from '../../support/close.ts';

const read = validatorFor(SelectBestRequest);
const run = (request: object) => selectBest(read(request));
const asthma = (rest: object) =>
  run({ treatments: 4, sd: Math.sqrt(12.5), perArm: [100, 500], futilityEstimate: 0, ...rest });

describe('the asthma trial: Jennison 2022, 5.2', () => {
  test('dose 4 is recommended, with T = 0.483 against 0.449 and Z = 2.365 against 2.20', () => {
    const answer = asthma({ stages: [{ z: 1.88 }, { z: 1.75 }] });
    expectClose(
      [answer.estimate, answer.criticalEstimate, answer.z, answer.criticalZ],
      [0.483, 0.449, 2.365, 2.2],
      5e-4,
    );
    expect(answer.decision).toBe('stop-efficacy');
    // mvtnorm 1.1.3, Miwa.
    expectClose(answer.p, 0.016787432, 1e-7);
    expectClose(answer.continueNull, 4 / 5, 1e-12);
  });

  test('p-values and estimates give the same', () => {
    expectClose(
      asthma({ stages: [{ p: 0.03 }, { estimate: 0.3913, standardError: 0.2236 }] }).z,
      2.365,
      5e-4,
    );
    expect(asthma({ stages: [{ z: 1.88 }] })).toMatchObject({
      decision: 'continue',
      estimate: expect.closeTo(0.94, 9),
    });
  });

  test('power and the chance of going on at the least favourable configuration: mvtnorm 1.1.3, Miwa', () => {
    const answer = asthma({ effect: 0.8, otherEffect: 0.2 });
    expectClose([answer.power, answer.continueAlternative], [0.71519219, 0.97201112], 2e-7);
    expectClose(answer.sampleSize.expectedAverage, 500 + 500 * (0.8 + 0.97201112), 1e-4);
  });

  test('the futility stop binds, and an estimate on it goes on', () => {
    const answer = asthma({ stages: [{ z: -0.01 }, { z: 9 }] });
    expect(answer).toMatchObject({ decision: 'stop-futility', warnings: [{ code: 'stage-after-stop' }] });
    expect(asthma({ stages: [{ z: 0 }] }).decision).toBe('continue');
  });

  test('the p-value is α on the critical value', () => {
    const second = (asthma({}).criticalZ * Math.sqrt(6) - 1) / Math.sqrt(5);
    expect(asthma({ stages: [{ z: 1 }, { z: second }] })).toMatchObject({
      decision: 'stop-efficacy',
      p: expect.closeTo(0.025, 10),
    });
  });
});

test('without a futility stop the pooled z is the largest of four with correlation 1 − t/2', () => {
  for (const [alpha, first, second] of [
    [0.025, 100, 500],
    [1e-9, 1000, 1],
    [0.4, 1, 50],
  ]) {
    const { criticalZ } = run({ treatments: 4, sd: 1, alpha, perArm: [first, second] });
    const loading = Math.sqrt(1 - first / (first + second) / 2);
    expectClose(dunnettTail(criticalZ, Array(4).fill(loading)) / alpha, 1, 1e-8);
  }
  expectClose(run({ treatments: 1, sd: 1, perArm: [10, 30] }).criticalZ, upperQuantile(0.025), 1e-9);
});

describe('the search', () => {
  const setting = { treatments: 3, sd: 1, effect: 1, otherEffect: 0.2, power: 0.8 };
  const at = (first: number, second: number, futilityEstimate: number) =>
    run({ ...setting, perArm: [first, second], futilityEstimate });

  /** The least expected size over every pair of whole stages in a wide range. */
  function exhaustive(futilityFor: (first: number, second: number) => number) {
    let best = { size: Infinity, perArm: [0, 0] };
    for (let first = 6; first <= 15; first++) {
      for (let second = 6; second <= 24; second++) {
        const { power = 0, sampleSize, perArm } = at(first, second, futilityFor(first, second));
        const size = sampleSize.expectedAverage ?? Infinity;
        if (power >= 0.8 && size < best.size) best = { size, perArm };
      }
    }
    return best;
  }

  test('finds what trying every pair of stages finds', () => {
    const best = exhaustive((first, second) => {
      let [low, high] = [-1, 0.8];
      while (high - low > 1e-4) {
        const middle = (low + high) / 2;
        [low, high] = (at(first, second, middle).power ?? 0) >= 0.8 ? [middle, high] : [low, middle];
      }
      return low;
    });
    const found = run(setting);
    expect(found.perArm).toEqual(best.perArm);
    expect(found.power).toBeGreaterThanOrEqual(0.8);
    expectClose(found.sampleSize.expectedAverage, best.size, 0.005);
  });

  test('holds a futility bound that is given', () => {
    expect(run({ ...setting, futilityEstimate: 0.1 })).toMatchObject({
      perArm: exhaustive(() => 0.1).perArm,
      futilityEstimate: 0.1,
    });
  });

  test('says so when the selection alone needs all the subjects', () => {
    expect(run({ ...setting, otherEffect: 0.9 }).warnings.map(({ code }) => code)).toContain(
      'second-stage-not-needed',
    );
  });
});

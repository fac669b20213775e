import { test } from 'vitest';
import { MultiArmRequest } from '../../schemas/multi-arm/design.ts';
import { analyseMultiArm } from '../../src/multi-arm/analyse.ts';
import { planMultiArm } from '../../src/multi-arm/design.ts';
import { normaliseMultiArm } from '../../src/multi-arm/normalise.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { expectClose } from '../support/close.ts';

const endpoint = { type: 'normal', difference: -0.5, sd: 1 };
const intervalOf = (request: object, looks) => {
  const design = planMultiArm(normaliseMultiArm(validatorFor(MultiArmRequest)({ endpoint, ...request })));
  const { lower, upper } =
    analyseMultiArm(design, { looks, final: false }).arms[0].simultaneousInterval ?? {};
  return [lower, upper];
};

test('one look gives Dunnett’s (1955) intervals, with 2.06 for three arms at 5%', () => {
  const limits = intervalOf({ treatments: 3, looks: 1, alpha: 0.05, maxSampleSize: 200 }, [
    { fraction: 1, z: [2.5, 0, 1] },
  ]);
  expectClose(limits, [-0.5 - 2.062 * 0.2, -0.5 + 2.062 * 0.2], 2e-4);
});

test('a binding futility bound does not narrow the intervals', () => {
  const design = { treatments: 2, looks: 2, maxSampleSize: 300, efficacy: { family: 'pocock' } };
  const looks = [{ fraction: 0.5, z: [1, 0.5] }];
  const futility = { family: 'fixed', values: [0.5], binding: true };
  expectClose(intervalOf({ ...design, futility }, looks), intervalOf(design, looks), 1e-9);
});

// An endpoint without a single drift goes through sizing, curves, monitoring and analysis by its own distribution.
// Expected values are from the slow integrator and the normal distribution.
import { expect, test, vi } from 'vitest';
import { analyse } from '../../../src/analysis/analyse.ts';
import { interimBoundaries } from '../../../src/design/monitoring/monitor.ts';
import { operatingCharacteristics } from '../../../src/design/planning/characteristics.ts';
import { plannedBoundary } from '../../../src/design/stored.ts';
import { normaliseMultiArm } from '../../../src/multi-arm/normalise.ts';
import { expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { normalTail, slowCrossing, total } from '../../support/slow-integrator.ts';

/** Information grows as size^1.2, the effect builds up over the first hundreds of subjects, and z has sd 0.95. */
const { informationAt, sizeAt, distributionAt } = vi.hoisted(() => {
  const informationAt = (size: number) => size ** 1.2 / 12;
  const sizeAt = (information: number) => (12 * information) ** (1 / 1.2);
  const distributionAt = (sizes: number[], effect: number) => ({
    information: sizes,
    mean: sizes.map((size) => (effect * Math.sqrt(informationAt(size)) * size) / (size + 100)),
    sd: sizes.map(() => 0.95),
  });
  return { informationAt, sizeAt, distributionAt };
});

vi.mock('../../../src/endpoints/normal.ts', async (original) => {
  const real = await original();
  const normalEndpoint = (spec) => ({
    ...real.normalEndpoint(spec),
    singleDrift: false,
    informationAt,
    sizeAt,
    informationOfArms: undefined,
    zDistribution: ({ fractions, maxSize }, effect) =>
      distributionAt(
        fractions.map((fraction) => sizeAt(fraction * informationAt(maxSize))),
        effect,
      ),
    fixedDrift: (size, effect, zAlpha) => zAlpha + (distributionAt([size], effect).mean[0] - zAlpha) / 0.95,
  });
  return { ...real, normalEndpoint };
});

const endpoint = { type: 'normal', difference: 0.4, sd: 1 };
const under = (looks, effect = 0.4) =>
  distributionAt(
    looks.map((look) => look.sampleSize),
    effect,
  );

test.each([
  [{}],
  [{ futility: { family: 'kim-demets', rho: 2 } }],
  [{ futility: { family: 'kim-demets', rho: 2, binding: true }, efficacy: { family: 'pocock' } }],
  [{ sides: 2, alpha: 0.05, futility: { family: 'kim-demets', rho: 3 } }],
])('the size gives the power, and that size gives it back: %j', (fields) => {
  const made = design({ looks: 3, endpoint, ...fields });
  const slow = slowCrossing(plannedBoundary(made), under(made.looks));
  expectClose(total(slow.benefit), 0.9, 1e-9);
  expectClose(
    made.looks.map((look) => informationAt(look.sampleSize) / made.information.max),
    [1 / 3, 2 / 3, 1],
    1e-12,
  );
  const stops = slow.benefit.map((chance, k) => chance + slow.harm[k] + slow.futility[k]);
  const saved = made.looks.map((look, k) => stops[k] * (made.sampleSize.max - look.sampleSize));
  expectClose(made.sampleSize.expectedAlternative, made.sampleSize.max - total(saved), 1e-7);
  const sized = design({ looks: 3, endpoint, ...fields, maxSampleSize: made.sampleSize.max });
  expectClose([sized.power, sized.sampleSize.fixed], [0.9, made.sampleSize.fixed], 1e-6);
  const [scenario] = operatingCharacteristics(made, { effects: [0.25] }).scenarios;
  expectClose(
    scenario.power,
    total(slowCrossing(plannedBoundary(made), under(made.looks, 0.25)).benefit),
    1e-9,
  );
});

test('monitoring spends β, and gives conditional power, at the sizes observed', () => {
  const made = design({ looks: 2, endpoint, futility: { family: 'kim-demets', rho: 2 } });
  const sent = { sampleSize: 210 };
  const [look] = interimBoundaries(made, { looks: [sent] }).looks;
  const { mean } = under([sent, made.looks[1]]);
  expectClose(normalTail((mean[0] - look.futility.z) / 0.95), 0.1 * look.fraction ** 2, 1e-11);

  const last = interimBoundaries(made, { looks: [sent, { fraction: 1 }] }).looks[1].efficacy.z;
  const correlation = Math.sqrt(210 / made.sampleSize.max);
  const expected = mean[1] + correlation * (1.2 - mean[0]);
  const { conditionalPower } = analyse(made, { looks: [{ ...sent, z: 1.2 }], fractionBy: 'count' });
  expectClose(
    conditionalPower.design,
    normalTail((last - expected) / (0.95 * Math.sqrt(1 - correlation ** 2))),
    1e-10,
  );
});

test('methods that rest on one drift refuse it', () => {
  const shaped = { efficacy: { family: 'pocock' }, futility: { family: 'pampallona-tsiatis', delta: 0 } };
  expect(() => design({ looks: 2, endpoint, ...shaped })).toThrow(/no single drift/);
  const { spec } = design({ looks: 2, endpoint });
  expect(() => normaliseMultiArm({ ...spec, treatments: 2, powerFor: 'best' })).toThrow(/no single drift/);
});

import { expect, test } from 'vitest';
import { BiasRequest } from '../../../schemas/adaptive/bias.ts';
import { biasCurve } from '../../../src/adaptive/bias/bias-curve.ts';
import { operatingCharacteristics } from '../../../src/design/planning/characteristics.ts';
import { density } from '../../../src/numerics/normal.ts';
import { Random } from '../../../src/numerics/random.ts';
import { Tally } from '../../../src/simulation/tally.ts';
import { expectClose } from '../../support/close.ts';
import { design as designOf } from '../../support/design.ts';
import { expectNear } from '../../support/simulation.ts';
import { caller, expectRefusal, pluck } from '../support.ts';

const biasOf = (design, request: object) =>
  caller(BiasRequest, (read) => biasCurve(design, read))(request).scenarios;

const shape = { family: 'pampallona-tsiatis', delta: 0 };
const jennison = designOf({
  looks: 4,
  power: 0.8,
  efficacy: { family: 'obrien-fleming' },
  futility: { ...shape, binding: true },
  endpoint: { type: 'canonical', theta: 1 },
});
const adaptation = { look: 2, zones: [{ from: 1.3, to: 2, factor: 1.5 }] };

test('two looks have the closed form φ(b − θ√I₁) (1 − I₁/I₂) / √I₁', () => {
  const design = designOf({ looks: 2, maxInformation: 50, endpoint: { type: 'canonical', theta: -0.4 } });
  const [{ bias }] = biasOf(design, { effects: [-0.5] });
  expectClose(bias, -density(design.looks[0].efficacy.z - 2.5) / 10, 1e-7);
});

test('Jennison 2.3: the bias is about 0.1 for θ from 1.5 to 2, and the adjustment removes most of it', () => {
  const curve = biasOf(jennison, { effects: [0, 0.5, 1.5, 2] });
  expectClose(pluck(curve.slice(2), 'bias'), [0.1, 0.1], 0.015);
  for (const { bias, adjustedBias } of curve) expect(Math.abs(adjustedBias / bias)).toBeLessThan(0.25);
});

test('Jennison 4.3: the bias after adaptation, and that of the adjusted estimate, are those of a simulation', () => {
  const grid = Array.from({ length: 61 }, (_, j) => -2 + 0.1 * j);
  const curve = biasOf(jennison, { effects: grid, adaptation });
  const biasNear = (estimate: number) => {
    const place = Math.max(0, Math.min(59.999, (estimate + 2) / 0.1));
    const j = Math.floor(place);
    return curve[j].bias + (place - j) * (curve[j + 1].bias - curve[j].bias);
  };
  const [theta, group] = [0.8, jennison.information.max / 4];
  const random = new Random(8, 0);
  const [error, adjusted, size] = new Tally().several(3);
  for (let run = 0; run < 200_000; run++) {
    let [combined, score, information, factor] = [0, 0, 0, 1];
    for (const [k, { efficacy, futility }] of jennison.looks.entries()) {
      const z = theta * Math.sqrt(factor * group) + random.normal();
      combined += z;
      score += z * Math.sqrt(factor * group);
      information += factor * group;
      const statistic = combined / Math.sqrt(k + 1);
      if (statistic >= efficacy.z || statistic <= futility.z) break;
      if (k === 1 && statistic >= 1.3 && statistic <= 2) factor = 1.5;
    }
    error.add(score / information - theta);
    adjusted.add(score / information - biasNear(score / information) - theta);
    size.add(information);
  }
  expectNear(error.mean(), curve[28].bias);
  expectNear(adjusted.mean(), curve[28].adjustedBias);
  expectNear(size.mean(), curve[28].expectedSize);
  expectClose(curve[20].power, 0.025, 1e-6);
  expectRefusal(() => biasOf(jennison, { adaptation: { ...adaptation, look: 4 } }), '/adaptation/look');
});

test('Jennison 2.2: the deletion method lowers the power from 0.9 to 0.872', () => {
  const family = { family: 'kim-demets', rho: 1.368 };
  const endpoint = { type: 'normal', difference: 1, sd: Math.SQRT2 };
  const design = designOf({ looks: [28, 54, 96], efficacy: family, futility: family, endpoint });
  const [scenario] = operatingCharacteristics(design, { effects: [1], overrun: 16 } as never).scenarios;
  expectClose([scenario.power, scenario.powerAfterDeletion], [0.9, 0.872], 5e-4);
});

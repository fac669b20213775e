import { expect, test } from 'vitest';
import { column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { boundsOf, designErrors } from '../../support/design-errors.ts';
import { normalTail, slowCrossing } from '../../support/slow-integrator.ts';

const endpoint = { type: 'survival', hazardRatio: 0.8, nullEffect: 1.1 };

test.each([
  ['z', 'z', [0, 0.5]],
  ['p', 'p', [0.6, 0.3]],
  ['effect', 'effect', [1.2, 1]],
  ['conditional-power', 'conditionalPower', [0.3, 0.2]],
])(
  'a threshold on the %s scale is met there, binding or not, with α and power exact',
  (scale, field, values) => {
    for (const binding of [false, true]) {
      const made = design({ looks: 3, endpoint, futility: { family: 'fixed', scale, values, binding } });
      expectClose(column(made, 'futility', field).slice(0, 2), values, 1e-8);
      const { alpha, power } = designErrors(made);
      expect(Math.max(alpha, power)).toBeLessThan(1e-9);
    }
  },
);

test('conditional power under the trend follows the B-value formula of Lan and Wittes', () => {
  const futility = { family: 'fixed', scale: 'conditional-power', assuming: 'trend', values: [0.2] };
  const [z, final] = column(design({ looks: [0.4, 1], futility }), 'futility');
  expectClose(normalTail((final - z / Math.sqrt(0.4)) / Math.sqrt(0.6)), 0.2, 1e-9);
});

test.each([
  ['design', 10, 0.5],
  ['trend', 5, 0.5],
  ['trend', 10, 0.1],
])(
  'binding thresholds under the %s settle where they move the last bound far (%i looks)',
  (assuming, looks, value) => {
    const values = Array(looks - 1).fill(value);
    const made = design({
      looks,
      futility: { family: 'fixed', scale: 'conditional-power', assuming, values, binding: true },
    });
    const { alpha, power } = designErrors(made);
    expect(Math.max(alpha, power)).toBeLessThan(1e-9);
    const [z, final] = column(made, 'futility').slice(-2);
    const t = 1 - 1 / looks;
    const drift = assuming === 'trend' ? z / Math.sqrt(t) : made.drift;
    expectClose(normalTail((final - z * Math.sqrt(t) - drift * (1 - t)) / Math.sqrt(1 - t)), value, 1e-8);
  },
);

test('futility under the null spends 1 − α there (slow integrator)', () => {
  const made = design({ looks: 4, futility: { family: 'kim-demets', rho: 1, under: 'null', binding: true } });
  expectClose(slowCrossing(boundsOf(made, 1), 0).futility, Array(4).fill(0.975 / 4), 1e-10);
});

test('the triangular test is two straight lines on the score scale', () => {
  const made = design({ looks: 4, efficacy: { family: 'triangular' }, futility: { family: 'triangular' } });
  const constant = made.looks[3].efficacy.score / 2;
  const line = (f: (t: number) => number) => made.spec.looks.map((t) => constant * f(t));
  expectClose(
    [column(made, 'efficacy', 'score'), column(made, 'futility', 'score')],
    [line((t) => 1 + t), line((t) => 3 * t - 1)],
    1e-10,
  );
});

test('a search passes over drifts at which a binding bound leaves no α', () => {
  const futility = { family: 'lan-demets-pocock', binding: true };
  const efficacy = { family: 'haybittle-peto', z: 4.2 };
  const errors = designErrors(design({ looks: [0.93, 1], alpha: 0.001, sides: 2, efficacy, futility }));
  expect(Math.max(...Object.values(errors))).toBeLessThan(1e-9);
});

// Bounds to 1e-8 and α and power to 1e-9, by the slow integrator.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { column, expectClose } from '../../support/close.ts';
import { design } from '../../support/design.ts';
import { designErrors } from '../../support/design-errors.ts';
import { boundsRequest } from '../../support/random.ts';

function expectAccurate(request: object) {
  const { bound, ...chances } = designErrors(design(request));
  expect(bound).toBeLessThan(1e-8);
  for (const [name, error] of Object.entries(chances)) expect(error, name).toBeLessThan(1e-9);
}

test('random designs of every efficacy family, with and without β spending', () => {
  fc.assert(fc.property(boundsRequest(), expectAccurate), { seed: 5, numRuns: 100 });
});

const binding = { family: 'kim-demets', rho: 2, binding: true };

test.each([
  ['neighbours 0.0001 apart', { looks: [0.5, 0.5001, 0.9999, 1], futility: binding }],
  ['a first look at 0.0001', { looks: [0.0001, 0.5, 1], efficacy: { family: 'lan-demets-pocock' } }],
  ['spends of 1e-23 and less', { looks: [0.02, 0.04, 0.05, 0.06, 1] }],
  ['100 looks', { looks: 100, futility: binding }],
  ['a tiny α and a high power', { looks: 4, alpha: 1e-6, power: 0.9999, futility: binding }],
  ['a large α and a low power', { looks: 4, alpha: 0.3, power: 0.4, sides: 2 }],
  [
    'Pampallona-Tsiatis with its wedge',
    {
      looks: 5,
      sides: 2,
      efficacy: { family: 'wang-tsiatis', delta: 0.1 },
      futility: { family: 'pampallona-tsiatis', delta: 0.2, binding: true },
    },
  ],
  [
    'the triangular test',
    {
      looks: [0.3, 0.5, 1],
      efficacy: { family: 'triangular' },
      futility: { family: 'triangular', binding: true },
    },
  ],
])('%s', (_, request) => expectAccurate(request));

test('one look is the fixed design (closed form)', () => {
  const fixed = design({ looks: 1, endpoint: { theta: 0.5 } });
  const drift = 1.959963984540054 + 1.2815515655446;
  expectClose(column(fixed, 'efficacy'), [1.959963984540054], 1e-12);
  expectClose([fixed.drift, fixed.inflationFactor, fixed.information.max], [drift, 1, 4 * drift ** 2], 1e-9);
});

import { expect, test } from 'vitest';
import { ShortTermRequest } from '../../../schemas/delayed/short-term.ts';
import { withShortTerm } from '../../../src/delayed/planning/short-term.ts';
import { Random } from '../../../src/numerics/random.ts';
import { Cell } from '../../../src/simulation/tally.ts';
import { caller, expectRefusal } from '../../adaptive/support.ts';
import { expectClose } from '../../support/close.ts';
import { expectNear } from '../../support/simulation.ts';

const plan = caller(ShortTermRequest, withShortTerm);
const family = { family: 'kim-demets', rho: 2 };
const design = {
  looks: [{ observed: 20, pipeline: 30 }, { observed: 50, pipeline: 30 }, { observed: 100 }],
  efficacy: family,
  futility: family,
  endpoint: { type: 'normal', difference: 1, sd: Math.SQRT2 },
};

test('the information is that of the regression estimate in a simulation', () => {
  const { looks } = plan({ design, correlation: 0.8, shortTerm: [25, 25] });
  const random = new Random(1, 0);
  const squares = new Cell();
  for (let run = 0; run < 100_000; run++) {
    const [early, late] = [random.normal() / Math.sqrt(20), random.normal() / Math.sqrt(25)];
    const primary = 0.8 * early + (0.6 * random.normal()) / Math.sqrt(20);
    squares.add((primary + 0.8 * ((20 * early + 25 * late) / 45 - early)) ** 2);
  }
  expectNear(squares.mean(), 1 / looks[0].equivalent);
});

test('no correlation changes nothing, and a high one saves subjects', () => {
  const none = plan({ design, correlation: 0, shortTerm: [25, 25] });
  expectClose(none.design.sampleSize.max, none.without.sampleSize.max, 1e-9);
  const high = plan({ design, correlation: 0.9, shortTerm: [25, 25] });
  expect(high.design.sampleSize.expectedAlternative).toBeLessThan(
    high.without.sampleSize.expectedAlternative,
  );
  expectRefusal(() => plan({ design, correlation: 0.5, shortTerm: [31, 25] }), '/shortTerm/0');
});

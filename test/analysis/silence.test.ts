// Ordinary trials that are sent correctly, from the design to the stop, draw none of the warnings for slips.
import { expect, test } from 'vitest';
import { Random } from '../../src/numerics/random.ts';
import { analysis } from '../support/analysis.ts';
import { codes } from '../support/close.ts';
import { design } from '../support/design.ts';
import { SLIP_CODES } from '../support/slips.ts';
import { normalTail } from '../support/slow-integrator.ts';

const ENDPOINTS = [
  { type: 'survival', hazardRatio: 0.7 },
  { type: 'survival', hazardRatio: 1, nullEffect: 1.3, allocationRatio: 2 },
  { type: 'normal', difference: -0.4, sd: 1 },
  { type: 'binary', controlRate: 0.4, treatmentRate: 0.3, scale: 'risk-ratio' },
  { type: 'binary', controlRate: 0.5, treatmentRate: 0.6, scale: 'odds-ratio' },
];
const FUTILITY = [undefined, { family: 'hwang-shih-decani', gamma: -2 }];

const requests = ENDPOINTS.flatMap((endpoint) =>
  [2, 3, 5, [0.5, 0.75, 1]].flatMap((looks) => FUTILITY.map((futility) => ({ looks, futility, endpoint }))),
);

test('in 120 trials, with looks up to a fifth of a step off plan and any effect up to the design’s', () => {
  const random = new Random(13, 0);
  const found: string[] = [];
  for (const request of requests) {
    const plan = design(request);
    found.push(...codes(plan));
    for (const share of [0, 0.5, 1]) {
      const looks = [];
      let [reached, score] = [0, 0];
      for (const { fraction: planned } of plan.looks) {
        const fraction = planned + (planned < 1 ? (0.4 * (random.uniform() - 0.5)) / plan.looks.length : 0);
        score += share * plan.drift * (fraction - reached) + Math.sqrt(fraction - reached) * random.normal();
        reached = fraction;
        const z = score / Math.sqrt(fraction);
        looks.push({
          fraction,
          p: 2 * normalTail(Math.abs(z)),
          pSides: 2,
          favours: z > 0 ? 'treatment' : 'control',
        });
        const answer = analysis(plan, looks);
        found.push(...codes(answer));
        if (answer.decision !== 'continue') break;
      }
    }
  }
  expect(found.filter((code) => SLIP_CODES.includes(code))).toEqual([]);
});

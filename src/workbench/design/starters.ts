// The designs to start from. Other kinds start from the examples in the OpenAPI document.
import type { Kind } from '../api/contract.ts';
import type { Fields } from '../form/schema.ts';

export interface Starter {
  name: string;
  about: string;
  design: Fields;
}

const futility = { family: 'hwang-shih-decani', gamma: -2 };
const recruited = { controlMedian: 12, accrual: [{ duration: 18, rate: 30 }] };

export const STARTERS: { endpoint: string; starters: Starter[] }[] = [
  {
    endpoint: 'Time to an event',
    starters: [
      {
        name: 'Overall survival',
        about: 'A hazard ratio of 0.7, three looks and a futility bound.',
        design: {
          looks: 3,
          futility,
          endpoint: { type: 'survival', hazardRatio: 0.7, ...recruited, followUp: 12 },
        },
      },
      {
        name: 'A delayed effect',
        about: 'No effect for four months, and a weighted log-rank test.',
        design: {
          lookTimes: [18, 27, 36],
          endpoint: {
            type: 'survival',
            hazardRatios: [
              { from: 0, ratio: 1 },
              { from: 4, ratio: 0.6 },
            ],
            controlMedian: 12,
            accrual: [{ duration: 12, rate: 40 }],
            test: { name: 'magirr-burman', delay: 6 },
          },
        },
      },
    ],
  },
  {
    endpoint: 'Rates',
    starters: [
      {
        name: 'Response rates',
        about: '45% against 30%, with one interim look.',
        design: { looks: 2, endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.45 } },
      },
      {
        name: 'Non-inferiority',
        about: 'A margin of 10 percentage points on a cure rate.',
        design: {
          looks: 2,
          endpoint: { type: 'binary', controlRate: 0.85, treatmentRate: 0.85, nullEffect: -0.1 },
        },
      },
    ],
  },
  {
    endpoint: 'Means',
    starters: [
      {
        name: 'A difference in means',
        about: 'Five looks, spending α and β by a power family.',
        design: {
          looks: 5,
          efficacy: { family: 'kim-demets', rho: 2 },
          futility: { family: 'kim-demets', rho: 2 },
          endpoint: { type: 'normal', difference: 0.4, sd: 0.8 },
        },
      },
      {
        name: 'Two-sided',
        about: 'α = 0.05, with bounds of O’Brien-Fleming type.',
        design: { looks: 4, alpha: 0.05, sides: 2, endpoint: { type: 'normal', difference: 5, sd: 15 } },
      },
    ],
  },
  {
    endpoint: 'Counts and other estimates',
    starters: [
      {
        name: 'Recurrent events',
        about: 'A rate ratio of 0.7, with negative binomial counts.',
        design: {
          looks: 2,
          endpoint: { type: 'count', controlRate: 1.2, rateRatio: 0.7, dispersion: 0.5, exposure: 1 },
        },
      },
      {
        name: 'Bounds alone',
        about: 'Sized on the information scale, for any normal estimate.',
        design: { looks: 4, efficacy: { family: 'hwang-shih-decani', gamma: -4 }, futility },
      },
    ],
  },
];

/** Parts that no starter has, for when they are chosen in a form. */
const FIRST_VALUES: Fields[] = [
  { endpoint: { type: 'normal', scale: 'ratio', ratio: 1.2, cv: 0.4 } },
  { test: { name: 'fleming-harrington', rho: 0, gamma: 0.5 } },
  {
    efficacy: { family: 'wang-tsiatis', delta: 0.25 },
    futility: { family: 'pampallona-tsiatis', delta: 0.25 },
  },
];

export function allExamples(kind: Kind): Fields[] {
  const own = STARTERS.flatMap(({ starters }) => starters.map(({ design }) => design));
  return [...own, ...kind.examples, ...FIRST_VALUES];
}

// Analyses, and optimal and delayed-response designs.
import { type ReferenceCase, SOURCES } from '../reference.ts';
import { RPACT } from './peer.ts';

const ANALYSES = '/designs/{id}/analyses';
const source = (section: string): string => `${SOURCES.jennison}, ${section}`;

function optimum(looks: number, inflationFactor: number, objective: string): ReferenceCase {
  const minimize = { type: 'weighted', effects: [0, 1], weights: [0.5, 0.5] };
  return {
    name: `The optimum for ${looks} looks at R = ${inflationFactor}`,
    source: source('1.4'),
    request: { path: '/designs/optimal', body: { looks, inflationFactor, minimize } },
    figures: { objective },
  };
}

const delayedSpending = { family: 'kim-demets', rho: 1.345 };

export const analysisCases: ReferenceCase[] = [
  {
    name: 'Inference on termination',
    source: source('2.3'),
    design: {
      looks: 4,
      power: 0.8,
      efficacy: { family: 'obrien-fleming' },
      futility: { family: 'pampallona-tsiatis', delta: 0, binding: true },
    },
    request: { path: ANALYSES, body: { looks: [1, 1.5, 2.6].map((z, k) => ({ z, fraction: (k + 1) / 4 })) } },
    figures: {
      decision: 'stop-efficacy',
      'inference.p': '0.0063',
      'inference.lower': '0.22',
      'inference.upper': '1.77',
    },
  },
  {
    name: 'A survival trial that stops early',
    source: RPACT,
    design: {
      looks: 4,
      maxEvents: 400,
      efficacy: { family: 'obrien-fleming' },
      endpoint: { type: 'survival', hazardRatio: 0.7 },
    },
    request: { path: ANALYSES, body: { looks: [1, 2.1, 2.7].map((z, k) => ({ z, events: 100 * (k + 1) })) } },
    figures: {
      'looks.*.repeatedP': '0.4409 0.0854 0.0109',
      'looks.*.repeatedInterval.upper': '1.8399 1.1139 0.9590',
      'inference.p': '0.004702',
      'inference.lower': '0.5857',
      'inference.medianUnbiased': '0.7357',
      'inference.upper': '0.9265',
    },
  },
  optimum(2, 1.1, '0.732'),
  optimum(5, 1.3, '0.590'),
  optimum(10, 1.3, '0.551'),
  {
    name: 'Error spending with a delayed response',
    source: source('2.2'),
    request: {
      path: '/designs/delayed-response',
      body: {
        looks: [
          { observed: 28, pipeline: 16 },
          { observed: 54, pipeline: 16 },
          { observed: 96, pipeline: 0 },
        ],
        maxSampleSize: 96,
        efficacy: delayedSpending,
        futility: delayedSpending,
        endpoint: { type: 'normal', difference: 1, sd: Math.SQRT2 },
      },
    },
    figures: {
      'looks.*.futility.z': '-0.409 0.664 ?',
      'looks.*.efficacy.z': '2.437 2.244 ?',
      'looks.*.decisionZ': '1.960 1.960 2.069',
    },
  },
];

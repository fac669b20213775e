// Requests that the tests of views share.
import { expect } from 'vitest';

const normal = { type: 'normal', difference: 0.4, sd: 0.8 };
const rho2 = { family: 'kim-demets', rho: 2 };

/** Jennison (2022), 1.6: five looks with both errors spent as t². */
export const JENNISON = { looks: 5, efficacy: rho2, futility: rho2, endpoint: normal };

export const SURVIVAL = {
  looks: 3,
  futility: { family: 'hwang-shih-decani', gamma: -2 },
  endpoint: {
    type: 'survival',
    hazardRatio: 0.7,
    controlMedian: 12,
    accrual: [{ duration: 18, rate: 30 }],
    followUp: 12,
  },
};

export const TWO_SIDED = {
  looks: 4,
  alpha: 0.05,
  sides: 2,
  efficacy: { family: 'obrien-fleming' },
  futility: { family: 'pampallona-tsiatis', delta: 0 },
  endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.2 },
};

/** Jennison (2022), 2.2. */
export const DELAYED = {
  looks: [{ observed: 28, pipeline: 16 }, { observed: 54, pipeline: 16 }, { observed: 96 }],
  maxSampleSize: 96,
  efficacy: { family: 'kim-demets', rho: 1.345 },
  futility: { family: 'kim-demets', rho: 1.345 },
  endpoint: { type: 'normal', difference: 1, sd: Math.SQRT2 },
};

export const MULTI_ARM = {
  treatments: 3,
  looks: 2,
  futility: { family: 'fixed', values: [0] },
  endpoint: normal,
};

export const KINDS = [
  { name: 'a normal design', path: '/designs', body: JENNISON },
  { name: 'a survival design', path: '/designs', body: SURVIVAL },
  { name: 'a two-sided design', path: '/designs', body: TWO_SIDED },
  { name: 'a fixed design', path: '/designs', body: { looks: 1 } },
  { name: 'a very early look', path: '/designs', body: { looks: [0.04, 0.3, 0.6, 1], endpoint: normal } },
  {
    name: 'an optimal design',
    path: '/designs/optimal',
    body: { looks: 3, inflationFactor: 1.1, minimize: { effects: [0, 1], weights: [1, 2] } },
  },
  { name: 'a delayed response', path: '/designs/delayed-response', body: DELAYED },
  { name: 'several arms', path: '/designs/multi-arm', body: MULTI_ARM },
];

/** Names that would be markup, a formula or a terminal's command if they were not kept as text. */
export const HOSTILE = [
  '<script>x()</script>',
  '"><img src=x>&amp;',
  '=1+1',
  '@SUM(A1),-2',
  'a\u001b[2J\n]]>\u0000b',
];

export const ask = (service, path: string, body?: object, headers = {}) =>
  fetch(service.url + path, { method: body ? 'POST' : 'GET', body: body && JSON.stringify(body), headers });

/** The text of an answer that must succeed. */
export async function shown(service, path: string, body?: object, headers = {}) {
  const answer = await ask(service, path, body, headers);
  const text = await answer.text();
  expect(answer.status, text).toBeLessThan(300);
  return text;
}

import { expect, test } from 'vitest';
import { useService } from '../support/service.ts';

const service = useService();

const pair = (first: object, second: object = {}) => [
  { name: '__proto__', weight: 0.5, ...first },
  { name: 'constructor', weight: 0.5, ...first, ...second },
];
const P = { p: 0.00123457 };
const HOLM = { preset: 'holm' };
const LOOKS = { looks: [{ fraction: 0.5, ...P }] };

test.each([
  ['/multiplicity/graph', P],
  ['/multiplicity/sequential-graph', { efficacy: { family: 'lan-demets-pocock' }, ...LOOKS }],
])('%s answers, and keeps nothing', async (path, fields) => {
  const answer = await service.post(path, { hypotheses: pair(fields), ...HOLM });
  expect(answer.body.hypotheses).toMatchObject([
    { name: '__proto__', rejected: true },
    { name: 'constructor', rejected: true },
  ]);
  expect(answer.headers['cache-control']).toBe('no-store');
  expect(service.log()).not.toContain('00123457');
});

test.each([
  ['/hypotheses/1/weight', { hypotheses: pair(P, { weight: 0.5001 }), ...HOLM }],
  ['/hypotheses/1/weight', { hypotheses: pair(P, { weight: null }), ...HOLM }],
  ['/hypotheses/1/weight', { hypotheses: pair(P), preset: 'fixed-sequence' }],
  ['/hypotheses/1/p', { hypotheses: pair(P, { p: 1.2 }), ...HOLM }],
  ['/hypotheses/1/name', { hypotheses: pair(P, { name: '__proto__' }), ...HOLM }],
  ['/transitions', { hypotheses: pair(P) }],
  ['/transitions', { hypotheses: pair(P), transitions: [[0, 1]] }],
  [
    '/transitions',
    {
      hypotheses: pair(P),
      transitions: [
        [0, 1],
        [1, 0],
      ],
      ...HOLM,
    },
  ],
  ['/transitions/1', { hypotheses: pair(P), transitions: [[0, 1], [1]] }],
  [
    '/transitions/1/1',
    {
      hypotheses: pair(P),
      transitions: [
        [0, 1],
        [0.5, 0.5],
      ],
    },
  ],
  [
    '/transitions/0/1',
    {
      hypotheses: pair(P),
      transitions: [
        [0, -1],
        [1, 0],
      ],
    },
  ],
  [
    '/transitions/0/2',
    {
      hypotheses: [...pair(P), { name: 'third', weight: 0, p: 1 }],
      transitions: [
        [0, 0.6, 0.6],
        [0, 0, 0],
        [0, 0, 0],
      ],
    },
  ],
])('a malformed graph is refused at %s', async (pointer, body) => {
  expect(await service.refused('/multiplicity/graph', body, 400)).toMatchObject({ pointer });
});

test.each([
  ['/looks/0/p', { looks: [{ fraction: 0.5, p: -0.1 }] }],
  ['/looks/0/z', { looks: [{ fraction: 0.5, p: 0.1, z: 1 }] }],
  ['/looks/2', { looks: [null, { fraction: 0.5 }, { fraction: 0.4 }] }],
  ['/looks/1', { looks: [{ fraction: 1 }, { fraction: 1.2 }] }],
  ['/looks', { looks: [null] }],
  ['/plannedLooks', { efficacy: { family: 'pocock' } }],
  ['/plannedLooks/1', { plannedLooks: [0.5, 0.4, 1] }],
  ['/efficacy/z', { efficacy: { family: 'shape', z: [3, 2] }, plannedLooks: 3 }],
  ['/efficacy/skipLooks', { efficacy: { skipLooks: [1] }, looks: [null, { fraction: 0.5 }] }],
])('a malformed sequential hypothesis is refused at %s', async (pointer, fields) => {
  const fault = await service.refused(
    '/multiplicity/sequential-graph',
    { hypotheses: pair(LOOKS, fields), ...HOLM },
    400,
  );
  expect(fault.pointer).toBe(`/hypotheses/1${pointer}`);
});

test('too much work is refused before it is begun', async () => {
  const looks = Array.from({ length: 20 }, (_, k) => ({ fraction: 1 - (19 - k) / 5000, p: 0.02 }));
  const hypotheses = Array.from({ length: 16 }, (_, i) => ({
    name: `H${i}`,
    efficacy: { family: 'pocock' },
    looks,
  }));
  expect(
    (await service.refused('/multiplicity/sequential-graph', { hypotheses, ...HOLM }, 422)).detail,
  ).toMatch(/times the work/);
});

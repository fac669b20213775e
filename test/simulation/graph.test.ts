import { expect, test } from 'vitest';
import { changedGraph, graphDesign, PFS_OS } from '../support/graph-design.ts';
import { jobWhen, serveHere } from '../support/jobs.ts';
import { simulate } from '../support/simulation.ts';
import { normalTail } from '../support/slow-integrator.ts';

const run = (design: object, truth: object) =>
  simulate({ type: 'graph', design, truth, replicates: 200_000 });

const expectChance = ({ estimate, standardError }, chance: number) =>
  expect(Math.abs(estimate - chance)).toBeLessThan(3.5 * standardError);

test('with Bonferroni each power is that of the plan, and independent rejections multiply', () => {
  const rates = {
    looks: [0.4, 1],
    maxEvents: undefined,
    power: 0.7,
    endpoint: { type: 'binary', controlRate: 0.2, treatmentRate: 0.35, allocationRatio: 2 },
  };
  const design = {
    ...changedGraph(0, { analyses: [2, 3] }, { ...rates, futility: { family: 'fixed', values: [1] } }),
    preset: 'bonferroni',
  };
  const powers = graphDesign(design).hypotheses.map(({ levels }) => levels[0].power);
  const { hypotheses, rejectAll, reject } = run(design, { correlation: 0 });
  for (const [i, power] of powers.entries()) expectChance(hypotheses[i].reject, power);
  expectChance(rejectAll, powers[0] * powers[1]);
  expectChance(reject, 1 - (1 - powers[0]) * (1 - powers[1]));
});

test.each([-0.5, 0.6])(
  'two endpoints in sequence, each with a power of one half, follow Sheppard’s formula at %d',
  (correlation) => {
    const hypotheses = ['a', 'b'].map((name) => ({
      name,
      design: { looks: 1, maxInformation: 1.959963984540054 ** 2 },
    }));
    const { rejectAll, reject } = run(
      { preset: 'fixed-sequence', hypotheses },
      {
        correlation: [
          [1, correlation],
          [correlation, 1],
        ],
      },
    );
    expectChance(rejectAll, 0.25 + Math.asin(correlation) / (2 * Math.PI));
    expectChance(reject, 0.5);
  },
);

test('Holm with one look and independent endpoints has its power in closed form', () => {
  const hypotheses = ['a', 'b'].map((name) => ({ name, design: { looks: 1, maxInformation: 4 } }));
  const [half, full] = [2.241402727604947, 1.959963984540054].map((z) => normalTail(z - 2));
  expectChance(
    run({ preset: 'holm', hypotheses }, { correlation: 0 }).hypotheses[0].reject,
    half + half * (full - half),
  );
});

test('a true null that gains all of α is rejected with chance α, by look-back', () => {
  const { familywiseError, hypotheses } = run(
    { ...PFS_OS, lookBack: true },
    { effects: [0.3, 1], correlation: 0.7 },
  );
  expect(hypotheses.map(({ nullTrue }) => nullTrue)).toEqual([false, true]);
  expectChance(familywiseError, 0.025);
});

test('a stored design is simulated by its id, and a wrong truth or type is refused', async () => {
  const { ok, refused, http } = await serveHere({ JOB_THREADS: '1' });
  const request = {
    type: 'graph',
    design: (await ok('/designs/graph', PFS_OS)).id,
    truth: { correlation: 0.5 },
    replicates: 2000,
  };
  const { result } = await jobWhen(http, (await ok('/simulations', request)).id);
  expect(result.rejectAll).toEqual(simulate({ ...request, design: PFS_OS }).rejectAll);
  for (const [truth, pointer] of [
    [{ correlation: 0, effects: [0.7] }, '/truth/effects'],
    [{ correlation: 0, effects: [-1, null] }, '/truth/effects/0'],
    [
      {
        correlation: [
          [1, 0.5],
          [0.4, 1],
        ],
      },
      '/truth/correlation/1/0',
    ],
  ])
    expect((await refused('/simulations', { ...request, truth }, 400)).pointer).toBe(pointer);
  expect((await refused('/simulations', { type: 'two-arm', design: request.design }, 422)).detail).toContain(
    'type: graph',
  );
});

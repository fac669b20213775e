import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SimulationRequest } from '../../schemas/simulation/simulation.ts';
import { addSums } from '../../src/simulation/run.ts';
import { design } from '../support/design.ts';
import { refusal, simulate, simulation } from '../support/simulation.ts';

const normal = { type: 'normal', difference: 0.4, sd: 1 };
const survival = {
  type: 'survival',
  hazardRatio: 0.7,
  controlMedian: 12,
  accrual: [{ duration: 20, rate: 5 }],
};
const withState = [
  { design: { looks: 2, maxEvents: 60, endpoint: survival }, truth: { dropoutHazard: 0.03 } },
  {
    design: { looks: 3, endpoint: normal },
    reestimation: { rule: 'nuisance' },
    finalLook: { size: 300, whenEnough: true },
  },
  {
    design: { looks: 2, endpoint: { type: 'binary', controlRate: 0.3, treatmentRate: 0.5 } },
    analysis: 'fisher',
    informationTime: 'observed',
  },
];

describe('reproducibility', () => {
  it.each([...SimulationRequest.examples, ...withState])(
    'a chunk does not depend on what ran before: %#',
    (request) => {
      const small = { ...request, replicates: 100 };
      const used = simulation({ ...small, seed: 5 });
      const first = used.runChunk(0);
      expect(used.runChunk(0)).toEqual(first);
      expect(simulation({ ...small, seed: 5 }).runChunk(0)).toEqual(first);
      expect(simulation({ ...small, seed: 6 }).runChunk(0)).not.toEqual(first);
    },
  );

  it('gives the same bits however chunks are shared out, and however their sums are carried', () => {
    const request = {
      ...withState[0],
      truth: undefined,
      scenarios: [{}, { hazardRatio: 1 }],
      replicates: 6000,
    };
    const whole = simulation(request);
    const expected = JSON.stringify(whole.run());
    const indexes = [...Array(whole.chunks).keys()];
    expect(whole.chunks).toBeGreaterThan(3);
    const orders = fc.shuffledSubarray(indexes, { minLength: whole.chunks });
    const property = fc.property(orders, (order) => {
      const workers = [simulation(request), simulation(request)];
      const texts = new Map(order.map((index, i) => [index, JSON.stringify(workers[i % 2].runChunk(index))]));
      const total = indexes.reduce(
        (sums, i) => addSums(JSON.parse(JSON.stringify(sums)), JSON.parse(texts.get(i))),
        {},
      );
      expect(JSON.stringify(workers[0].result(total))).toBe(expected);
    });
    fc.assert(property, { seed: 1, numRuns: 1 });
  });

  it('gives a scenario in a list what it gives alone', () => {
    const request = { design: { looks: 2, endpoint: normal }, replicates: 1000 };
    const { scenarios } = simulate({ ...request, scenarios: [{}, { difference: 0.1 }] });
    expect(simulate({ ...request, truth: { difference: 0.1 } })).toMatchObject(scenarios[1]);
  });

  it('gives a stored design what its request gives', () => {
    const request = { looks: 2, endpoint: normal };
    const stored = { ...design(request), kind: 'group-sequential' };
    expect(simulate({ design: 'id' }, stored)).toEqual(simulate({ design: request }));
  });

  it('refuses sums with a chunk missing or counted twice', () => {
    const run = simulation({ design: { looks: 1 }, replicates: 100 });
    expect(() => run.result({})).toThrow(/missing/);
    expect(() => run.result(addSums(run.runChunk(0), run.runChunk(0)))).toThrow(/twice/);
  });

  it('reports standard errors that match the spread between seeds', () => {
    const results = Array.from({ length: 200 }, (_, seed) =>
      simulate({ design: { looks: 3, endpoint: normal }, replicates: 200, seed }),
    );
    for (const name of ['power', 'sampleSize', 'bias']) {
      const mean = (of) => results.reduce((total, result) => total + of(result[name]), 0) / results.length;
      const centre = mean(({ estimate }) => estimate);
      const spread = Math.sqrt(mean(({ estimate }) => (estimate - centre) ** 2));
      // A standard deviation from 200 values is itself uncertain by 5%.
      expect(Math.abs(spread / mean(({ standardError }) => standardError) - 1), name).toBeLessThan(0.17);
    }
  });
});

describe('refusals', () => {
  const twoArm = { design: { looks: 2, endpoint: normal } };
  const events = { design: { looks: 2, endpoint: { type: 'survival', hazardRatio: 0.7 } } };
  const multiArm = { type: 'multi-arm', design: { treatments: 2, looks: 2 } };
  const [enrichment, seamless, selection, gatekeeping] = [
    'enrichment',
    'seamless',
    'survival-selection',
    'gatekeeping',
  ].map((name) => SimulationRequest.examples.find(({ type }) => type === name));
  const capped = { maxTotalSize: 1000 };

  it.each([
    ['/replicates', { ...twoArm, replicates: 1e9 }],
    [
      '/replicates',
      {
        ...withState[0],
        replicates: 1e8,
        design: { looks: 2, maxEvents: 300, endpoint: { ...survival, followUp: 6 } },
      },
    ],
    ['/design', { design: 'unknown' }],
    ['/design/looks/1', { design: { looks: [0.3, 0.6] } }],
    ['/design/looks', { design: { looks: 5, maxSampleSize: 6, endpoint: normal } }],
    ['/scenarios', { ...twoArm, truth: {}, scenarios: [{}] }],
    ['/scenarios/1/hazardRatio', { ...twoArm, scenarios: [{}, { hazardRatio: 1 }] }],
    ['/truth/effectDelay', { ...events, truth: { effectDelay: 3 } }],
    ['/truth/accrual', { ...events, truth: { controlMedian: 3 } }],
    ['/truth/accrual', { ...events, truth: { controlMedian: 3, accrual: [{ duration: 1, rate: 10 }] } }],
    ['/truth/accrual/0/duration', { ...events, truth: { controlMedian: 3, accrual: [{ rate: 10 }] } }],
    ['/truth/hazardRatios/0/from', { ...events, truth: { hazardRatios: [{ from: 1, ratio: 1 }] } }],
    ['/statistic', { ...events, statistic: 'whitehead' }],
    ['/analysis', { design: { looks: 2, sides: 2 }, analysis: 'fisher' }],
    ['/informationTime', { ...twoArm, analysis: 'fisher', informationTime: 'slud-wei' }],
    ['/sizes/1', { ...twoArm, sizes: [100, 90] }],
    ['/sizes/0', { ...twoArm, sizes: [300, 400] }],
    ['/finalLook/look', { ...twoArm, finalLook: { look: 3 } }],
    ['/finalLook/size', { ...twoArm, finalLook: { size: 300 } }],
    ['/reestimation/targetPower', { ...twoArm, reestimation: capped }],
    ['/reestimation/maxTotalSize', { ...twoArm, reestimation: { targetPower: 0.9 } }],
    ['/reestimation/maxTotalSize', { ...twoArm, reestimation: { targetPower: 0.9, maxTotalSize: 50 } }],
    ['/reestimation/rule', { ...events, reestimation: { rule: 'nuisance', ...capped } }],
    ['/reestimation/atLooks/0', { ...twoArm, reestimation: { rule: 'nuisance', atLooks: [2], ...capped } }],
    ['', { design: { looks: 20 }, analysis: 'fisher', reestimation: { targetPower: 0.9, ...capped } }],
    ['/truth', { ...seamless, truth: undefined }],
    ['/truth/effects', { ...seamless, truth: { effects: [0, 0, 0, 0, 1] } }],
    ['/design/futilityEstimate', { ...seamless, design: { ...seamless.design, futilityEstimate: 5 } }],
    [
      '/design/combination',
      { ...enrichment, design: { ...enrichment.design, combination: { method: 'fisher', looks: 3 } } },
    ],
    [
      '/design/combination',
      { ...selection, design: { ...selection.design, combination: { method: 'fisher', futilityP: [0.5] } } },
    ],
    ['/selection/keep', { ...multiArm, selection: { keep: [2, 1] } }],
    ['/reallocate', { ...multiArm, analysis: 'design-bounds', reallocate: true }],
    ['/design', { ...gatekeeping, design: { looks: 2, sides: 2 } }],
  ])('points at "%s": %#', (pointer, request) => {
    expect(refusal(request).pointer).toBe(pointer);
  });

  it('names the most replicates that would do', () => {
    const request = { design: { looks: 2, endpoint: { ...survival, followUp: 6 } } };
    const most = Number(/at most (\d+)/.exec(refusal({ ...request, replicates: 1e8 }).detail)[1]);
    expect(simulation({ ...request, replicates: most }).chunks).toBe(20_000);
  });

  it('refuses a stored design of another kind', () => {
    expect(refusal({ design: 'id' }, { kind: 'multi-arm' })).toMatchObject({
      kind: 'no-answer',
      pointer: '/design',
    });
  });
});

it('tells of the likely slips in a design that came with the request', () => {
  const design = { looks: [200, 400], power: 0.2, endpoint: { type: 'normal', difference: 0.4, sd: 1 } };
  expect(simulate({ design, replicates: 100 }).warnings.map(({ code }) => code)).toEqual([
    'low-power',
    'looks-rescaled',
  ]);
});

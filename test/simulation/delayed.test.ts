// Designs for a delayed response, against their integrated probabilities and the analysis of a real trial.

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { delayedCharacteristics } from '../../src/delayed/planning/characteristics.ts';
import { Random } from '../../src/numerics/random.ts';
import { DelayedSchedule } from '../../src/simulation/delayed/schedule.ts';
import { DelayedTrial } from '../../src/simulation/delayed/trial.ts';
import { twoArmDesign } from '../../src/simulation/simulated-design.ts';
import { partsOf } from '../../src/simulation/two-arm/parts.ts';
import { planTrial } from '../../src/simulation/two-arm/plan.ts';
import { codes } from '../support/close.ts';
import { analysisOf, boundsOf, CHOLESTEROL, delayed, rhoFamily, withPipeline } from '../support/delayed.ts';
import { expectNear, refusal, simulate } from '../support/simulation.ts';

const stored = (request: object) => ({ kind: 'delayed-response', ...delayed(request) });
const run = (design, fields: object) => simulate({ design: 'id', ...fields }, design);

const cholesterol = stored({ ...CHOLESTEROL, ...rhoFamily(1.345) });
const optimal = stored({
  looks: withPipeline([0.3, 0.55, 1], 0.25),
  inflationFactor: 1.1,
  minimize: { type: 'normal-prior' },
});
const survival = stored({
  looks: withPipeline([0.25, 0.5, 1], 0.12),
  ...rhoFamily(2),
  endpoint: {
    type: 'survival',
    hazardRatio: 0.7,
    controlMedian: 6,
    accrual: [{ duration: 30, rate: 15 }],
    followUp: 6,
  },
});

describe('a simulated delayed response', () => {
  it.each([
    ['error spending', cholesterol, 'sampleSize', 'expectedSampleSize'],
    ['an optimal design', optimal, 'information', 'expectedInformation'],
  ])('has the integrated errors, reversals and recruitment of %s', (_, design, size, expected) => {
    const effects = [0, 0.5, 1];
    const { scenarios } = run(design, {
      scenarios: effects.map((effect) => ({ effect })),
      replicates: 200_000,
    });
    delayedCharacteristics(design, { effects }).scenarios.forEach((exact, i) => {
      expectNear(scenarios[i].reject, exact.power);
      expectNear(scenarios[i].reversal, exact.reversal);
      expectNear(scenarios[i][size], exact[expected]);
      for (const [k, look] of scenarios[i].looks.entries()) expectNear(look.reject, exact.rejections[k]);
    });
  });

  it('has the rounded power with a margin, lower better, 3:1 and a pipeline of one subject', () => {
    const design = stored({
      looks: withPipeline([0.5, 1], 1),
      fixedPipeline: true,
      endpoint: { type: 'normal', difference: -0.4, nullEffect: 0.2, sd: 1, allocationRatio: 1 / 3 },
    });
    expectNear(run(design, { replicates: 100_000 }).power, design.rounded.power);
  });

  it('has the large-sample power of a binary endpoint', () => {
    const endpoint = { type: 'binary', controlRate: 0.4, treatmentRate: 0.3 };
    const design = stored({ looks: withPipeline([0.3, 0.6, 1], 0.2), ...rhoFamily(2), endpoint });
    const result = run(design, { replicates: 20_000 });
    expectNear(result.power, design.power, 0.005);
    expectNear(result.sampleSize, design.sampleSize.expectedAlternative, 5);
  });

  it('lets no subject into a survival trial after the look that stops it', () => {
    const result = run(survival, { replicates: 4000 });
    expectNear(result.power, survival.power, 0.01);
    expectNear(result.events, survival.events.expectedAlternative, 2);
    expectNear(result.sampleSize, survival.sampleSize.expectedAlternative, 2);
  });

  it('keeps alpha when too few have entered to bring the pipeline of events', () => {
    const result = run(survival, { truth: { hazardRatio: 1, controlMedian: 1.8 }, replicates: 8000 });
    expect(codes(result)).toEqual(['events-not-reached']);
    expectNear(result.reject, 0.024, 0.001);
  });

  it('has the power that monitoring gives at other sizes', () => {
    const looks = [{ sampleSize: 20, pipeline: 16 }, { sampleSize: 70, pipeline: 16 }, { sampleSize: 90 }];
    const { attainedPower } = boundsOf(cholesterol, { looks, final: true });
    expectNear(run(cholesterol, { sizes: [20, 70, 90], replicates: 200_000 }).power, attainedPower);
  });

  it.each([cholesterol, optimal])('decides each trial as its analysis does', (design) => {
    const model = { design: twoArmDesign('id', design), statistic: 'design', finalLook: {} };
    const plan = planTrial(model);
    const schedule = new DelayedSchedule(plan, design);
    const property = fc.property(fc.nat(), (seed) => {
      const parts = partsOf(plan, { effect: 0.6 });
      const { data, counts } = parts;
      const seen = [];
      const add = data.add.bind(data);
      data.add = (random, stage) => {
        add(random, stage);
        const { z, information } = data.cumulative();
        seen.push({ z, information, pipeline: stage === plan.stages[seen.length] ? undefined : 0 });
        return true;
      };
      new DelayedTrial(parts, schedule).runTrial(new Random(seed, 0));
      const late = seen.at(-1).pipeline === 0 ? seen.pop() : undefined;
      const { decision } = analysisOf(design, {
        looks: seen,
        withPipeline: late && { z: late.z, information: late.information },
      });
      expect(decision).toBe(counts.overall.any.count ? 'stop-efficacy' : 'stop-futility');
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });

  it.each([
    [{ analysis: 'fisher' }, '/analysis'],
    [{ informationTime: 'observed' }, '/informationTime'],
    [{ reestimation: { rule: 'nuisance', maxTotalSize: 200 } }, '/reestimation'],
    [{ finalLook: { size: 90 } }, '/finalLook/size'],
    [{ sizes: [28, 84, 96] }, '/sizes/1'],
    [{ type: 'gatekeeping', truth: { correlation: 0.5 } }, '/design'],
  ])('refuses %o', (fields, pointer) => {
    expect(refusal({ design: 'id', ...fields }, cholesterol).pointer).toBe(pointer);
  });
});

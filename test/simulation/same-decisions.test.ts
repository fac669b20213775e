// Where a hot loop has its own arithmetic, it must give what the routes give for the same data.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { SampleSizeRequest } from '../../schemas/adaptive/sample-size.ts';
import { SimulationRequest } from '../../schemas/simulation/simulation.ts';
import { reestimate } from '../../src/adaptive/reestimation/sample-size.ts';
import { compareMeans } from '../../src/analysis/statistics/means.ts';
import { Random } from '../../src/numerics/random.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { specOf } from '../../src/simulation/spec.ts';
import { TrialBounds } from '../../src/simulation/two-arm/bounds.ts';
import { Statistic } from '../../src/simulation/two-arm/data.ts';
import { MeansTest, Sample } from '../../src/simulation/two-arm/means-test.ts';
import { planTrial } from '../../src/simulation/two-arm/plan.ts';
import { Resizer } from '../../src/simulation/two-arm/resizer.ts';
import { dataOf } from '../../src/simulation/two-arm/truth.ts';

const readSimulation = validatorFor(SimulationRequest);
const readSampleSize = validatorFor(SampleSizeRequest);
const planOf = (request: object) => planTrial(specOf(readSimulation(request)).model);

const normal = { type: 'normal', difference: 0.4, sd: 1 };

describe('simulated statistics', () => {
  it.each([
    { test: 't' },
    { test: 't', treatmentSd: 2, allocationRatio: 2 },
    { test: 't', arms: 1, difference: -0.3, nullEffect: 0.1 },
    { test: 'z', nullEffect: -0.2 },
  ])('are those of the analysis of means: %o', (fields) => {
    const plan = planOf({ design: { looks: 3, endpoint: { ...normal, ...fields } } });
    const spec = plan.model.design.spec.endpoint;
    const data = dataOf(plan, {});
    const summary = (arm) => ({
      n: arm.n,
      mean: arm.mean,
      sd: spec.test === 't' ? Math.sqrt(arm.variance()) : undefined,
    });
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed, 0);
      data.start(random);
      for (const stage of plan.stages) data.add(random, stage);
      const arms = {
        control: spec.arms === 2 ? summary(data.total.control) : undefined,
        treatment: summary(data.total.treatment),
      };
      const { z, standardError } = compareMeans(spec, plan.endpoint, arms, '').statistic;
      expect(data.cumulative().z).toBeCloseTo(z, 10);
      expect(data.cumulative().information * standardError ** 2).toBeCloseTo(1, 10);
    });
    fc.assert(property, { seed: 1, numRuns: 30 });
  });

  it('are Kelly’s equations (4) and (5) on the raw responses', () => {
    const [control, treatment] = [
      [0.3, -1.2, 0.8, 0.1],
      [1.9, 0.4, 1.1],
    ];
    const total = (values: number[]) => values.reduce((a, b) => a + b);
    const all = [...control, ...treatment];
    const d = Math.sqrt(total(all.map((x) => x * x)) / 7 - (total(all) / 7) ** 2);
    const score = (4 * total(treatment) - 3 * total(control)) / (7 * d);
    const sampleOf = (values: number[]) => {
      const sample = new Sample();
      for (const mean of values) sample.absorb({ n: 1, mean, squares: 0 });
      return sample;
    };
    const { endpoint, model } = planOf({ design: { looks: 1, endpoint: normal } });
    const test = new MeansTest(model.design.spec.endpoint, endpoint.scale, 'whitehead');
    const got = test.apply(
      { control: sampleOf(control), treatment: sampleOf(treatment) },
      {},
      new Statistic(),
    );
    expect(got.information).toBeCloseTo(12 / 7 - score ** 2 / 14, 12);
    expect(got.theta * got.information).toBeCloseTo(score, 12);
  });
});

describe('a simulated re-estimation', () => {
  it.each([
    { targetPower: 0.9 },
    { targetPower: 0.8, assuming: 'trend' },
    { rule: 'promising-zone', targetPower: 0.9, promisingPower: 0.3 },
    { rule: 'cost', costPerSubject: 0.001 },
    { rule: 'effect-ratio' },
    { rule: 'nuisance' },
  ])('gives the stage that the sample-size route gives: %o', (fields) => {
    const rule = { ...fields, minStageSize: 20, maxStageSize: 500 };
    const endpoint = { ...normal, test: 't' };
    const plan = planOf({
      design: { looks: 2, maxSampleSize: 200, endpoint },
      analysis: 'inverse-normal',
      reestimation: rule,
    });
    const { test } = new TrialBounds(plan).planned;
    const resizer = new Resizer(plan, plan.model.reestimation, test);
    const data = dataOf(plan, { difference: 0.3, sd: 1.3 });
    const property = fc.property(fc.nat(), (seed) => {
      const random = new Random(seed, 0);
      data.start(random);
      data.add(random, plan.stages[0]);
      const { z, theta, information } = data.latest();
      fc.pre(z < 2.9);
      const real = reestimate(
        readSampleSize({
          ...rule,
          combination: { method: 'inverse-normal', weights: [1, 1], efficacy: {} },
          stages: [{ estimate: theta, standardError: information ** -0.5, degrees: 98 }],
          endpoint,
          nuisance: { sd: data.revised('unblinded').sd },
          usedSize: 100,
          plannedSize: 200,
        }),
      );
      const wanted = resizer.wanted(0, test.term(0, z), 100, data);
      expect(wanted).toBeCloseTo(real.nextStageSize, 2);
      expect(resizer.whole(0, wanted, 100, plan.stages[1]).size).toBe(real.rounded.nextStageSize);
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });
});

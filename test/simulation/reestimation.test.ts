import { describe, expect, it } from 'vitest';
import { codes } from '../support/close.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const normal = { type: 'normal', difference: 0.4, sd: 1 };
const design = { looks: 2, maxSampleSize: 200, endpoint: normal };
const byTrend = { targetPower: 0.8, assuming: 'trend', minStageSize: 40, maxStageSize: 400 };

describe('re-estimation', () => {
  it('agrees with getSimulationMeans in rpact 3.3.4', () => {
    const result = simulate({
      design,
      analysis: 'inverse-normal',
      reestimation: byTrend,
      truth: { difference: 0.3 },
      replicates: 20_000,
    });
    expectNear(result.power, 0.7675, 0.003);
    // Whole arms add up to one subject to rpact's unrounded stage.
    expectNear(result.sampleSize, 320.71, 1.5);
  });

  it.each(['inverse-normal', 'fisher'])('keeps alpha with %s, whatever the rule', (analysis) => {
    const reestimation = { rule: 'effect-ratio', maxTotalSize: 900 };
    const result = simulate({
      design: { ...design, looks: 3 },
      analysis,
      reestimation,
      truth: { difference: 0 },
      replicates: 15_000,
    });
    expectNear(result.familywiseError, 0.025);
    expect(result.sampleSize.estimate).toBeLessThanOrEqual(900);
    expect(result.warnings).toEqual([]);
  });

  it('shows the inflation of a pooled test', () => {
    const reestimation = { ...byTrend, minStageSize: 0 };
    const result = simulate({ design, reestimation, truth: { difference: 0 }, replicates: 60_000 });
    expect(codes(result)).toEqual(['error-inflated', 'alpha-not-assured']);
  });

  it('scales the trial by the variance, which a blinded estimate overstates by δ²/4', () => {
    const run = (blinded: boolean) =>
      simulate({
        design: { ...design, efficacy: { family: 'pocock', skipLooks: [1] } },
        reestimation: { rule: 'nuisance', blinded, maxTotalSize: 5000 },
        truth: { difference: 1, sd: 1.5 },
      });
    expectNear(run(false).sampleSize, 200 * 2.25 + 1, 0.1);
    expectNear(run(true).sampleSize, 200 * (2.25 + 25 / 99) + 1, 0.1);
    expectNear(run(false).sizeIncreased, 1, 1e-3);
  });

  it('restores the power that a wrong control rate would lose', () => {
    const endpoint = { type: 'binary', controlRate: 0.1, treatmentRate: 0.2 };
    const request = {
      design: { looks: 2, endpoint },
      truth: { controlRate: 0.3, treatmentRate: 0.4 },
      replicates: 4000,
    };
    expect(simulate(request).power.estimate).toBeLessThan(0.72);
    expectNear(
      simulate({ ...request, reestimation: { rule: 'nuisance', blinded: true, maxTotalSize: 5000 } }).power,
      0.9,
    );
  });

  it('spends all of alpha at a look that is found to be enough', () => {
    const result = simulate({
      design,
      reestimation: { rule: 'nuisance', maxTotalSize: 5000 },
      finalLook: { whenEnough: true },
      truth: { difference: 0, sd: 0.3 },
      replicates: 20_000,
    });
    expectNear(result.looks[0].reject, 0.025);
    expectNear(result.sampleSize, 100);
  });

  it('ends a trial at finalLook.size', () => {
    const result = simulate({
      design: { ...design, looks: 4 },
      reestimation: { rule: 'nuisance' },
      finalLook: { size: 300 },
      truth: { difference: 0, sd: 10 },
    });
    expectNear(result.looks[1].stop, 1, 1e-3);
    expectNear(result.sampleSize, 300, 0.1);
    expectNear(result.reject, 0.025, 0.002);
  });
});

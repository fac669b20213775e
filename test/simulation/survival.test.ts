import { describe, expect, it } from 'vitest';
import { design } from '../support/design.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const survival = {
  type: 'survival',
  hazardRatio: 0.7,
  controlMedian: 12,
  accrual: [{ duration: 20, rate: 20 }],
};
const request = { looks: 3, maxEvents: 300, endpoint: survival };

// The figures are from getSimulationSurvival in rpact 3.3.4. The slack is three of its standard errors.
describe('a survival trial', () => {
  it('agrees with rpact under proportional hazards', () => {
    const result = simulate({ design: request, replicates: 3000 });
    expectNear(result.power, 0.8692, 0.01);
    expectNear(result.events, 246.44, 1.7);
    expectNear(result.duration, 31.907, 0.25);
    expectNear(result.sampleSize, 398.1, 0.4);
  });

  it('agrees with rpact with piecewise hazards, a delayed effect, dropout and 2:1', () => {
    const truth = {
      hazardRatio: 0.6,
      effectDelay: 4,
      controlHazards: [
        { from: 0, rate: 0.08 },
        { from: 10, rate: 0.04 },
      ],
      dropoutHazard: 0.01,
      accrual: [
        { duration: 5, rate: 15 },
        { duration: 15, rate: 25 },
      ],
    };
    const twoToOne = { ...request, endpoint: { type: 'survival', hazardRatio: 0.7, allocationRatio: 2 } };
    const result = simulate({ design: twoToOne, truth, replicates: 3000 });
    expectNear(result.power, 0.7138, 0.01);
    expectNear(result.looks[1].reject, 0.1486, 0.008);
    expectNear(result.duration, 40.795, 0.2);
    expect(result.bias).toBeUndefined();
  });

  it('agrees with rpact when the events are re-estimated', () => {
    const result = simulate({
      design: {
        looks: 2,
        maxEvents: 240,
        endpoint: { ...survival, hazardRatio: 0.75, accrual: [{ duration: 20, rate: 25 }] },
      },
      analysis: 'inverse-normal',
      reestimation: { targetPower: 0.9, assuming: 'trend', minStageSize: 120, maxStageSize: 280 },
      replicates: 3000,
    });
    expectNear(result.power, 0.7664, 0.009);
    expectNear(result.events, 323.45, 2);
    expectNear(result.duration, 34.189, 0.25);
  });

  it('keeps alpha at a margin, and lasts as the closed form says', () => {
    const margin = {
      looks: 1,
      maxEvents: 100,
      endpoint: { ...survival, hazardRatio: 1, nullEffect: 1.5, accrual: [{ duration: 20, rate: 8 }] },
    };
    const { scenarios } = simulate({
      design: margin,
      scenarios: [{ hazardRatio: 1.5 }, {}],
      replicates: 10_000,
    });
    expectNear(scenarios[0].familywiseError, 0.025);
    expectNear(scenarios[0].bias, 0, 0.005);
    expectNear(scenarios[1].duration, design(margin).duration.max, 0.15);
  });

  it('recruits the design’s subjects at a slower rate', () => {
    const result = simulate({
      design: { ...request, looks: 1 },
      truth: { accrual: [{ rate: 10 }], controlMedian: 1e-3 },
      replicates: 200,
    });
    expectNear(result.duration, (40 * 300) / 401, 0.01);
  });

  it('ends at the last event, with a warning, when the cured leave too few', () => {
    const controlHazards = [
      { from: 0, rate: Math.LN2 },
      { from: 1, rate: 0 },
    ];
    const result = simulate({ design: request, truth: { hazardRatio: 1, controlHazards }, replicates: 500 });
    expectNear(result.events, 200, 1);
    expect(result.warnings.map(({ code }) => code)).toContain('events-not-reached');
  });
});

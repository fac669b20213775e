import { describe, expect, it } from 'vitest';
import { MultiArmRequest } from '../../schemas/multi-arm/design.ts';
import { planMultiArm } from '../../src/multi-arm/design.ts';
import { normaliseMultiArm } from '../../src/multi-arm/normalise.ts';
import { powerOfPlan } from '../../src/multiplicity/select-best/plan.ts';
import { validatorFor } from '../../src/service/validation/validator.ts';
import { expectNear, simulate } from '../support/simulation.ts';

const endpoint = { type: 'normal', difference: 0.4, sd: 1 };
const named = (result, name: string) => result.procedures.find((procedure) => procedure.name === name);

describe('multi-arm', () => {
  const design = { treatments: 3, looks: 3, maxSampleSize: 480, endpoint };
  const request = { type: 'multi-arm', design, truth: { effects: [0.1, 0.25, 0.4] }, replicates: 30_000 };

  it('agrees with getSimulationMultiArmMeans in rpact 3.3.4', () => {
    // The slack is three of rpact's standard errors.
    const best = simulate({ ...request, selection: { keep: 1 } });
    expectNear(best.power, 0.7409, 0.015);
    expectNear(best.sampleSize, 287.49, 1.5);
    for (const [i, chance] of [0.0548, 0.2278, 0.6996].entries())
      expectNear(best.hypotheses[i].selected, chance, 0.015);
    const all = simulate(request);
    expectNear(all.power, 0.724, 0.015);
    expectNear(all.sampleSize, 422.68, 3);
  });

  it('with the design’s bounds, has the figures that the design integrates', () => {
    const fields = {
      treatments: 2,
      looks: 2,
      otherEffect: -0.1,
      futility: { family: 'fixed', values: [0.3], binding: true },
      endpoint: { ...endpoint, difference: -0.4, allocationRatio: 0.7 },
    };
    const exact = planMultiArm(normaliseMultiArm(validatorFor(MultiArmRequest)(fields)));
    const { scenarios } = simulate({
      type: 'multi-arm',
      design: fields,
      analysis: 'design-bounds',
      scenarios: [{}, { effects: [0, 0] }],
      replicates: 50_000,
    });
    expectNear(scenarios[0].hypotheses[0].reject, exact.powers.arm);
    expectNear(scenarios[0].sampleSize, exact.sampleSize.expectedAlternative);
    expectNear(scenarios[1].familywiseError, 0.025);
    expectNear(scenarios[1].sampleSize, exact.sampleSize.expectedNull);
  });

  it('keeps the familywise error, and picks a winner that is biased by E(max)', () => {
    const twoLooks = { ...design, looks: 2, efficacy: { family: 'pocock', skipLooks: [1] } };
    const result = simulate({
      ...request,
      design: twoLooks,
      selection: { keep: 1 },
      truth: { effects: [0, 0, 0] },
      replicates: 50_000,
    });
    expectNear(result.familywiseError, 0.025);
    expectNear(result.hypotheses[1].selected, 1 / 3);
    // The largest of three standard normals has mean 3 / (2√π), and stage 1 is half of the data.
    expectNear(result.bias, 3 / (2 * Math.sqrt(Math.PI)) / Math.sqrt(60) / 2);
    expectNear(result.sampleSize, 360);
  });

  it('applies each selection rule, and can give the subjects saved to the arms that are left', () => {
    const silent = { ...design, efficacy: { family: 'pocock', skipLooks: [1, 2] } };
    const run = (fields: object) =>
      simulate({ ...request, design: silent, truth: { effects: [-10, 10, 20] }, replicates: 100, ...fields });
    const carried = (selection: object) =>
      run({ selection }).hypotheses.map(({ selectedByLook }) =>
        selectedByLook.map(({ estimate }) => estimate).join(''),
      );
    expect(carried({ keep: [2, 1] })).toEqual(['00', '10', '11']);
    expect(carried({ within: 15 })).toEqual(['00', '11', '11']);
    expect(carried({ threshold: 15 })).toEqual(['00', '00', '11']);
    expectNear(run({ selection: { keep: 1 }, reallocate: true }).sampleSize, 480);
  });

  it('goes on to the other arms with stopWhen: all', () => {
    const truth = { effects: [3, 0, 0] };
    const result = simulate({
      ...request,
      truth,
      stopWhen: 'all',
      intersection: 'dunnett',
      replicates: 50_000,
    });
    expectNear(result.hypotheses[0].rejectByLook[0], 1);
    expect(result.familywiseError.estimate).toBeGreaterThan(0.015);
    expect(result.familywiseError.estimate).toBeLessThan(0.025 + 3 * result.familywiseError.standardError);
  });
});

describe('seamless: the asthma trial of Jennison (2022), 5.2', () => {
  const design = { treatments: 4, sd: Math.sqrt(12.5), perArm: [100, 500], futilityEstimate: 0 };
  const scenarios = [0, 0.5].map((effect) => ({ effects: [0, 0, 0, effect] }));
  const run = () => simulate({ type: 'seamless', design, scenarios, replicates: 20_000 }).scenarios;

  it('has the exact errors, the integrated power and the paper’s order of procedures', () => {
    const [underNull, underEffect] = run();
    expectNear(named(underNull, 'thall-simon-ellenberg').familywiseError, 0.025);
    // The control is the best of five equal arms one time in five.
    expectNear(underNull.looks[0].futility, 0.2);
    expectNear(named(underNull, 'conventional').familywiseError, 0.8 * 0.025);
    expect(underNull.warnings).toEqual([]);
    const setting = { ...design, alpha: 0.025, effect: 0.5, otherEffect: 0 };
    expectNear(
      named(underEffect, 'thall-simon-ellenberg').power,
      powerOfPlan(setting, { first: 100, second: 500, futilityZ: 0 }),
    );
    const ranked = underEffect.procedures.toSorted((a, b) => b.power.estimate - a.power.estimate);
    expect(ranked.slice(0, 3).map(({ name }) => name)).toEqual([
      'thall-simon-ellenberg',
      'inverse-normal-dunnett',
      'conventional',
    ]);
    expect(underEffect.power).toEqual(named(underEffect, 'inverse-normal-dunnett').power);
  });
});

describe('selection of a population, or on an early endpoint', () => {
  it('keeps the familywise error of an enrichment design when either null alone is true', () => {
    const design = { sd: 1, perArm: [100, 100], prevalence: 0.3, intersection: 'weighted-sum' };
    const scenarios = [
      { subgroup: 0, complement: 0 },
      { subgroup: 0, complement: 3 },
      { subgroup: 0.7, complement: -0.3 },
    ];
    const result = simulate({ type: 'enrichment', design, scenarios, replicates: 60_000 });
    expect(result.warnings).toEqual([]);
    expectNear(result.scenarios[1].familywiseError, 0.025);
    expect(result.scenarios[2].hypotheses.map(({ nullTrue }) => nullTrue)).toEqual([false, true]);
    // Under the global null it enriches when the complement is below both 0 and the subgroup: an orthant.
    const correlation = Math.sqrt(0.3);
    expectNear(result.scenarios[0].hypotheses[1].selected, 0.75 - Math.asin(correlation) / (2 * Math.PI));
  });

  it('keeps alpha exactly when the early endpoint is the primary one', () => {
    const design = { treatments: 3, cohortEvents: [300, 200], earlyEvents: 300 };
    const truth = { hazardRatios: [1, 1, 1], correlation: 1 };
    const result = simulate({ type: 'survival-selection', design, truth, replicates: 50_000 });
    for (const procedure of result.procedures) expectNear(procedure.familywiseError, 0.025);
    expect(result.bias.estimate).toBeLessThan(0);
  });
});

describe('gatekeeping', () => {
  it('reaches the naive test’s worst case, 1 − Φ₂(z, z; √½)', () => {
    // With correlation 1 and this drift the primary stops at look 1 exactly when the secondary passes z(α).
    const design = { looks: 2, maxInformation: 2, efficacy: { family: 'obrien-fleming' } };
    const truth = { effect: 2.7965 - 1.96, correlation: 1 };
    const result = simulate({ type: 'gatekeeping', design, truth, replicates: 200_000 });
    expectNear(named(result, 'naive').familywiseError, 0.04156, 1e-4);
    expect(result.familywiseError.estimate).toBeLessThan(0.025);
    expect(result.warnings.map(({ code }) => code)).toEqual(['procedure-error-inflated']);
  });

  const design = {
    looks: 4,
    power: 0.8,
    efficacy: { family: 'obrien-fleming' },
    futility: { family: 'pampallona-tsiatis', delta: 0, binding: true },
  };

  it('shows what Jennison (2022) shows in 2.3 and 3.7', () => {
    const truth = { effect: 1.5, informationRatio: 2, correlation: 0.6 };
    const scenarios = [truth, { ...truth, effect: 1.8, secondaryEffect: 1 }];
    const [underNull, underEffect] = simulate({
      type: 'gatekeeping',
      design,
      scenarios,
      replicates: 50_000,
    }).scenarios;
    // The primary's bias levels off "around 0.1" above θ = 1, and the secondary has Whitehead's b₂ = ρ (σ₂/σ₁) b₁.
    expectNear(underNull.bias, 0.1, 0.02);
    expectNear(underNull.hypotheses[1].bias, 0.6 * Math.SQRT1_2 * underNull.bias.estimate);
    const [naive, pocock, obrienFleming] = underNull.procedures.map(
      ({ familywiseError }) => familywiseError.estimate,
    );
    expect(naive).toBeGreaterThan(0.028);
    expect(Math.max(pocock, obrienFleming)).toBeLessThan(0.025);
    const secondary = (name: string) => named(underEffect, name).rejectByHypothesis[1].estimate;
    expect(secondary('pocock')).toBeGreaterThan(secondary('obrien-fleming') + 0.05);
  });

  it('spends all of alpha on the secondary when the trial goes on for it', () => {
    const truth = { effect: 20, correlation: 0.5 };
    const run = (secondary: object) =>
      simulate({ type: 'gatekeeping', design, secondary, truth, replicates: 50_000 });
    expectNear(run({ continueTrial: true }).familywiseError, 0.025);
    // 1 − Φ(2.361), Pocock's bound at the first look.
    expectNear(run({}).familywiseError, 0.00911);
  });
});

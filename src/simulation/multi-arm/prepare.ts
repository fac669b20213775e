// From a multi-arm request to a trial that can be run under any truth.

import type { Combination } from '../../../schemas/adaptive/combination.ts';
import type { MultiArmPlan, MultiArmRequest } from '../../../schemas/multi-arm/design.ts';
import type { MultiArmSimulation, MultiArmTruth } from '../../../schemas/simulation/multi-arm.ts';
import type { ClosedTest } from '../../adaptive/closed-testing/closed-test.ts';
import { checkEffect } from '../../design/planning/characteristics.ts';
import { armsOf } from '../../design/rates/exact.ts';
import { plannedBoundary, scalesOf } from '../../design/stored.ts';
import { planMultiArm, problemOf } from '../../multi-arm/design.ts';
import { normaliseMultiArm } from '../../multi-arm/normalise.ts';
import { wholeArmsTrial } from '../../multi-arm/rates/exact.ts';
import { increments } from '../../numerics/arrays.ts';
import { invalid, noAnswer, under } from '../../refusal.ts';
import { SimulationCounts } from '../counts.ts';
import { endpointSimulation } from '../endpoints/index.ts';
import { largeSampleWarnings } from '../large-sample-warnings.ts';
import { closedTestCost, closedTestOfArms, combinationFor } from '../selection/closed-tests.ts';
import { Comparisons, checkOnePerTreatment, treatmentHypotheses } from '../selection/comparisons.ts';
import { lastStageCost, lastStageSize } from '../selection/last-stage-size.ts';
import { olderRevision, type StoredDesign, storedAs } from '../simulated-design.ts';
import { type ModelOf, type Prepared, snapToNull } from '../simulator.ts';
import { warningFlagsOf } from '../two-arm/warnings.ts';
import { binomialArms, normalArms } from './arm-data.ts';
import { Selector } from './selector.ts';
import { MultiArmTrial } from './trial.ts';

type Design = Pick<
  MultiArmPlan,
  'spec' | 'drift' | 'looks' | 'information' | 'inflationFactor' | 'rounded'
> & { methodRevision?: number };

export type MultiArmModel = ModelOf<MultiArmSimulation, Design>;

export function multiArmDesign(given: MultiArmRequest | string, stored?: StoredDesign): Design {
  const { spec, drift, looks, information, inflationFactor, rounded, methodRevision }: Design =
    typeof given === 'string'
      ? storedAs<MultiArmPlan>(stored, ['multi-arm'])
      : under('/design', () => planMultiArm(normaliseMultiArm(given)));
  return {
    spec,
    drift,
    looks,
    information,
    inflationFactor,
    rounded,
    methodRevision: olderRevision(methodRevision),
  };
}

/** Unless another is given, every intersection is tested by the inverse normal with the design's efficacy family. */
function closedTestOf(model: MultiArmModel, loading: number): ClosedTest | undefined {
  const { design, analysis, intersection = 'dunnett', combination } = model;
  if (analysis === 'design-bounds') {
    const stray = (['intersection', 'combination', 'reallocate', 'reestimation'] as const).find(
      (field) => model[field],
    );
    if (!stray) return undefined;
    throw invalid(`/${stray}`, `${stray} is for analysis: closed-test. Leave it out with design-bounds.`);
  }
  const { alpha, looks, efficacy, power, treatments } = design.spec;
  const shares = increments(looks);
  const ofDesign: Combination = { method: 'inverse-normal', weights: shares.map(Math.sqrt), efficacy, power };
  return closedTestOfArms(
    combinationFor(combination ?? ofDesign, alpha, shares),
    intersection,
    treatments,
    loading,
  );
}

export function prepareMultiArm(model: MultiArmModel): Prepared<MultiArmTruth> {
  const { design, intersection = 'dunnett' } = model;
  const { spec, inflationFactor, information } = design;
  const { treatments, alpha, looks } = spec;
  if (spec.sides === 2) {
    throw invalid(
      '/design',
      'The design has sides: 2, but arms are selected for benefit. Give sides: 1 and half the alpha.',
    );
  }
  const { endpoint, control, sizing } = problemOf(spec);
  const { scale } = endpoint;
  const scales = scalesOf(design);
  const test = closedTestOf(model, control.loading);
  const selector = new Selector(model.selection, endpoint, looks.length);
  const resize = test && model.reestimation && lastStageSize(test, model.reestimation, endpoint);
  const { binomial } = endpoint;
  if (binomial && !design.rounded) {
    throw noAnswer(
      '/design/looks',
      'An arm has too few subjects to add a whole number at every look. Take fewer looks.',
    );
  }
  const boundary = binomial ? wholeArmsTrial(design).boundary : plannedBoundary(design);
  const perArm = binomial ? 0.3 + binomial.cost / 200 : 0.05;
  const cost =
    looks.length * (perArm * (treatments + 1) + (test ? closedTestCost(intersection, treatments) : 0)) +
    (resize ? lastStageCost(Math.min(treatments, ...[model.selection.keep ?? []].flat())) : 0);

  /** The θ that gives z the mean which the design's power rests on. */
  const thetaOf = (effect: number, i: number): number => {
    checkEffect(endpoint, effect, `/effects/${i}`);
    if (snapToNull(scale.toTheta(effect), scale.ratio ? 1 : effect) === 0) return 0;
    if (endpointSimulation(spec.endpoint).exactlyNormal || binomial) return scale.toTheta(effect);
    return sizing.driftsAt(scales.maxSize, inflationFactor, effect, effect).lead / Math.sqrt(information.max);
  };

  return ({ effects = [scale.designEffect, ...Array<number>(treatments - 1).fill(spec.otherEffect)] }) => {
    checkOnePerTreatment(effects, treatments, 'effects');
    const arms = new Comparisons(effects.map(thetaOf), control.loading);
    const counts = new SimulationCounts({
      hypotheses: treatmentHypotheses(effects.map((effect, i) => arms.thetas[i] && scale.toTheta(effect))),
      looks: looks.length,
      alpha,
      selects: true,
      reestimates: resize !== undefined,
      warnings: binomial ? [] : largeSampleWarnings(spec.endpoint),
    });
    const data =
      binomial && design.rounded
        ? binomialArms(arms, endpoint, binomial, {
            sizes: armsOf(design.rounded),
            effects,
            untestable: warningFlagsOf(counts).untestable,
          })
        : normalArms(arms, scales, increments(boundary.information));
    return new MultiArmTrial({
      model,
      scales,
      boundary,
      data,
      test,
      selector,
      resize,
      arms,
      counts,
      cost,
    });
  };
}

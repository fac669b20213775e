// The stages of a simulated two-arm trial in whole numbers, and the checks that need no truth.

import type { Rounded } from '../../../schemas/design/design.ts';
import { fractionAtSize, sizeAtFraction } from '../../design/bounds/scales.ts';
import { checkSpacing } from '../../design/looks.ts';
import { LARGEST_FRACTION } from '../../design/monitoring/observed-timing.ts';
import { equivalentSize, wholeSubjects } from '../../design/planning/rounding.ts';
import { type RoundingRule, wholeCounts } from '../../design/planning/whole-arms.ts';
import { scalesOf } from '../../design/stored.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { increments, last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { endpointSimulation } from '../endpoints/index.ts';
import type { Stage } from './data.ts';
import type { TrialPlan, TwoArmModel } from './trial-plan.ts';

function checkStatistic({ statistic, design }: TwoArmModel): void {
  if (statistic === 'design') return;
  const { checkOtherStatistic } = endpointSimulation(design.spec.endpoint);
  if (!checkOtherStatistic) {
    throw invalid('/statistic', `statistic is ${statistic}, which is for a normal endpoint. Leave it out.`);
  }
  checkOtherStatistic(statistic);
}

function checkSizes(sizes: readonly number[], maxSize: number): void {
  const fractions = sizes.map((size) => size / maxSize);
  checkSpacing(fractions, (k) => `/sizes/${k}`);
  const k = fractions.findIndex((fraction, j) => fraction >= (j < sizes.length - 1 ? 1 : LARGEST_FRACTION));
  if (k < 0) return;
  throw invalid(
    `/sizes/${k}`,
    `sizes has ${sizes[k]} at look ${k + 1}, and the design's maximum is ${quoted(maxSize)}. An interim look lies below the maximum, and the last below ${LARGEST_FRACTION} times it.`,
  );
}

function wholeLooks(
  endpoint: Endpoint,
  sizes: readonly number[],
  rule: RoundingRule,
  at: string,
): Rounded['looks'] {
  const looks =
    endpoint.unit === 'events'
      ? wholeCounts(sizes, rule.maxEvents)?.map((events) => ({ events }))
      : wholeSubjects(endpoint, sizes, rule);
  if (looks) return looks;
  throw noAnswer(
    at,
    `A size of ${quoted(last(sizes))} is too small to add a whole number to every arm at each of ${sizes.length} looks. Use fewer looks, or a larger trial.`,
  );
}

function stagesOf(looks: Rounded['looks']): Stage[] {
  const added = (field: keyof Rounded['looks'][number]): number[] =>
    increments(looks.map((look) => look[field] ?? 0));
  const [control, treatment, events] = [added('control'), added('treatment'), added('events')];
  return looks.map((_, k) => ({
    control: control[k],
    treatment: treatment[k],
    size: control[k] + treatment[k] + events[k],
  }));
}

function checkDegrees(
  { design, statistic, analysis }: TwoArmModel,
  stages: readonly Stage[],
  at: string,
): void {
  if (!endpointSimulation(design.spec.endpoint).estimatesVariance?.(statistic)) return;
  const tested = analysis === 'group-sequential' ? stages.slice(0, 1) : stages;
  const k = tested.findIndex(({ control, treatment }) => control === 1 || treatment === 1);
  if (k < 0) return;
  throw noAnswer(
    at,
    `Stage ${k + 1} has 1 subject in an arm, and a variance needs 2. Make that stage larger.`,
  );
}

function mostLooks({ finalLook, informationTime }: TwoArmModel, planned: number): number {
  const { look = planned } = finalLook;
  if (look === planned || (look > planned && informationTime === 'observed')) return look;
  throw invalid(
    '/finalLook/look',
    `look is ${look}, but it must be at least the ${planned} planned, and more only with informationTime: observed.`,
  );
}

/** Refuses ways of running the trial that its dates, its spending times or its test rule out. */
function checkOwnPlan(model: TwoArmModel, { componentsAt }: Endpoint): void {
  const { lookTimes, spendingTimes, looks } = model.design.spec;
  const given = {
    analysis: model.analysis !== 'group-sequential',
    informationTime: model.informationTime !== 'planned',
    reestimation: model.reestimation !== undefined,
    finalLook: (model.finalLook.look ?? 0) > looks.length,
    sizes: model.sizes !== undefined && model.sizes.length !== looks.length,
  };
  const refuse = (fields: (keyof typeof given)[], reason: string): void => {
    const field = fields.find((name) => given[name]);
    if (field) throw invalid(`/${field}`, `${field} cannot have this value, since ${reason}. Leave it out.`);
  };
  if (lookTimes && !model.sizes)
    refuse(['reestimation', 'finalLook'], 'the design’s looks fall at calendar times');
  if (spendingTimes) refuse(['sizes', 'finalLook'], 'the design has one spending time for each of its looks');
  if (componentsAt)
    refuse(
      ['analysis', 'informationTime'],
      'max-combo has no stages of its own, and its bounds take too long to find in every trial',
    );
}

export function planTrial(model: TwoArmModel): TrialPlan {
  const { endpoint, maxSize } = scalesOf(model.design);
  checkStatistic(model);
  if (model.sizes) checkSizes(model.sizes, maxSize);
  const sizes =
    model.sizes ?? model.design.spec.looks.map((fraction) => sizeAtFraction({ endpoint, maxSize }, fraction));
  checkOwnPlan(model, endpoint);
  const looks = mostLooks(model, sizes.length);
  if (endpoint.unit === 'information') {
    const stages = increments(sizes).map((size) => ({ control: 0, treatment: 0, size }));
    const fractions = model.sizes?.map((size) => size / maxSize) ?? model.design.spec.looks;
    return { model, endpoint, stages, fractions, looks };
  }
  const at = model.sizes ? '/sizes' : '/design/looks';
  const { spec } = model.design;
  const whole = wholeLooks(endpoint, sizes, model.sizes ? { rounding: spec.rounding } : spec, at);
  const stages = stagesOf(whole);
  checkDegrees(model, stages, at);
  const fractions = whole.map((look) =>
    fractionAtSize({ endpoint, maxSize }, equivalentSize(endpoint, look)),
  );
  return { model, endpoint, stages, fractions, looks };
}

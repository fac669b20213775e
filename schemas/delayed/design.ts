import { Scenario } from '../design/characteristics.ts';
import {
  Bound,
  EffectAtBound,
  identityFields,
  lookFields,
  PlannedLook,
  resultFields,
} from '../design/design.ts';
import { choice, flag, integer, list, nullable, number, optional, output, type Static } from '../fields.ts';
import { DelayedRequest, type DelayedSpec } from './request.ts';

const { z, p, effect, score } = Bound.properties;

export const RecruitmentBound = output(
  'A bound at which recruitment stops. At the last look it is the decision bound.',
  {
    z,
    p,
    effect,
    score,
    spent: number('The cumulative type I error (efficacy) or type II error (futility), reversals counted.'),
    stopNull: number('The chance that recruitment first stops here under the null, both bounds obeyed.'),
    stopAlternative: number('The same under the design effect.'),
    reversalNull: number('The chance of stopping here and then deciding the other way, under the null.'),
    reversalAlternative: number('The same under the design effect.'),
  },
  { title: 'RecruitmentBound' },
);
export type RecruitmentBound = Static<typeof RecruitmentBound>;

/** What every look of a design or of a running trial has. */
export const delayedLookFields = {
  ...lookFields,
  sampleSize: optional(number('Subjects with a response, unrounded; for survival, subjects entered.')),
  efficacy: nullable('Stop recruiting at or above it; null for no bound.', RecruitmentBound),
  futility: nullable('Stop recruiting at or below it; null for no bound.', RecruitmentBound),
  withPipeline: output('The size at the decision analysis, if recruitment stops at this look.', {
    fraction: lookFields.fraction,
    information: lookFields.information,
    sampleSize: optional(number('Subjects recruited, unrounded.')),
    events: lookFields.events,
  }),
  decisionZ: number('Reject if z with the pipeline data is at or above it.'),
  decisionP: number('Its nominal p-value.'),
  decisionEffect: EffectAtBound,
  rejectNull: number('The chance of stopping here and rejecting under the null, both bounds obeyed.'),
  rejectAlternative: number('The same under the design effect.'),
};

export const DelayedLook = output(
  'One planned look and its decision analysis.',
  { ...delayedLookFields, time: PlannedLook.properties.time },
  { title: 'DelayedLook' },
);
export type DelayedLook = Static<typeof DelayedLook>;

const { alpha, power, drift, inflationFactor, information, sampleSize, events, accrual, warnings } =
  resultFields;

export const DelayedDesign = output(
  'A stored design for a delayed response. Its expected sizes count the pipeline. It never changes.',
  {
    ...identityFields,
    kind: choice('The route that made it.', ['delayed-response']),
    spec: DelayedRequest,
    alpha,
    power,
    drift,
    inflationFactor,
    objective: optional(
      number('For an optimal design: the expected size minimised, as a share of the fixed size.'),
    ),
    rejectsAfterFutility: flag(
      'Whether the decision analysis may reject after a stop at the futility bound. True for optimal designs.',
    ),
    reversalNull: number('The chance under the null that the pipeline reverses the reason for stopping.'),
    reversalAlternative: number('The same under the design effect.'),
    information,
    sampleSize,
    events,
    accrual,
    looks: list('The planned looks.', DelayedLook),
    rounded: optional(
      output('The design in whole numbers: up at the last look, to the nearest before it.', {
        looks: list(
          'One entry for each look.',
          output('Whole numbers at one look.', {
            control: optional(integer('Responses on control.')),
            treatment: optional(integer('Responses on treatment, or in the only arm.')),
            sampleSize: optional(integer('Responses in all.')),
            events: optional(integer('Events in both arms.')),
            pipeline: integer('Responses or events still to come.'),
          }),
        ),
        power: number('The power with these numbers, and the bounds that monitoring gives at them.'),
      }),
    ),
    warnings,
  },
  { title: 'DelayedDesign' },
);
export type DelayedDesign = Omit<Static<typeof DelayedDesign>, 'spec'> & { spec: DelayedSpec };

/** A design before it has an identity. */
export type DelayedPlan = Omit<DelayedDesign, keyof typeof identityFields | 'kind'>;

const Chance = number('A chance.');

export const DelayedScenario = output(
  'What happens under one true effect, with both bounds obeyed. Expected sizes count the pipeline.',
  {
    effect: Scenario.properties.effect,
    drift: Scenario.properties.drift,
    power: Scenario.properties.power,
    efficacy: list('The chance that recruitment first stops at the efficacy bound of each look.', Chance),
    futility: list('The same at the futility bound.', Chance),
    rejections: list('The chance of stopping at each look and then rejecting.', Chance),
    reversal: number('The chance that the pipeline reverses the reason for stopping.'),
    expectedInformation: number('Expected information at the decision.'),
    expectedSampleSize: optional(number('The expected number recruited.')),
    expectedEvents: optional(number('Expected events at the decision.')),
  },
  { title: 'DelayedScenario' },
);
export type DelayedScenario = Static<typeof DelayedScenario>;

export const DelayedCharacteristics = output(
  'Operating characteristics of a design for a delayed response.',
  { scenarios: list('One entry for each effect.', DelayedScenario) },
  { title: 'DelayedCharacteristics' },
);
export type DelayedCharacteristics = Static<typeof DelayedCharacteristics>;

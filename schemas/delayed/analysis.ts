import { AnalysedLook, ConditionalPower, Inference } from '../analysis/analysis.ts';
import { AnalysisRequest, OutcomeLook } from '../analysis/analysis-request.ts';
import { MAX_LOOKS } from '../common.ts';
import { Boundaries, Final } from '../design/boundaries.ts';
import { choice, flag, input, list, nullable, optional, output, type Static } from '../fields.ts';
import { delayedLookFields } from './design.ts';
import { monitoredDelayedFields, Pipeline } from './monitoring.ts';

const { spendingTime: _, ...outcomeFields } = OutcomeLook.properties;

export const DelayedAnalysisRequest = input(
  'Every look so far, in order, with its outcomes. Nothing of it is stored, cached or logged.',
  {
    looks: list(
      'The looks, from the first. Each is cumulative.',
      input(
        'All data up to one look, in any form that an ordinary analysis takes, with the pipeline predicted then.',
        { ...OutcomeLook.properties, pipeline: Pipeline },
        { title: 'PipelineOutcomeLook' },
      ),
      { minItems: 1, maxItems: MAX_LOOKS },
    ),
    withPipeline: optional(
      input(
        'If recruitment stopped at the last look: all the data, now that its pipeline is in.',
        outcomeFields,
      ),
    ),
    final: Final,
    fractionBy: AnalysisRequest.properties.fractionBy,
    obeyFutility: AnalysisRequest.properties.obeyFutility,
  },
  {
    title: 'DelayedAnalysisRequest',
    examples: [
      {
        looks: [
          { z: 1.2, sampleSize: 30, pipeline: 16 },
          { z: 2.6, sampleSize: 56, pipeline: 16 },
        ],
        withPipeline: { z: 2.3, sampleSize: 68 },
      },
    ],
  },
);
export type DelayedAnalysisRequest = Static<typeof DelayedAnalysisRequest>;

const Decision = choice(
  'await-pipeline: stop recruiting, and decide when the pipeline is in. stop-efficacy: the null is rejected. stop-futility: it is not.',
  ['continue', 'await-pipeline', 'stop-efficacy', 'stop-futility'],
);

const { control, treatment, z, p, t, degreesOfFreedom, effect, standardError } = AnalysedLook.properties;

const Outcome = output('What the data show.', {
  control,
  treatment,
  z,
  p,
  t,
  degreesOfFreedom,
  effect,
  standardError,
});
export type Outcome = Static<typeof Outcome>;

export const AnalysedDelayedLook = output(
  'One look with its bounds and its outcome.',
  {
    ...monitoredDelayedFields,
    ...Outcome.properties,
    crossed: nullable(
      'The bound that stops recruitment here; null if none does, and at the final analysis.',
      choice('The bound.', ['efficacy', 'futility']),
    ),
    decision: Decision,
  },
  { title: 'AnalysedDelayedLook' },
);
export type AnalysedDelayedLook = Static<typeof AnalysedDelayedLook>;

export const DelayedAnalysis = output(
  'A trial with a delayed response at its latest analysis. It holds unblinded outcomes.',
  {
    decision: Decision,
    looks: list('One entry for each look sent.', AnalysedDelayedLook),
    withPipeline: optional(
      output('The decision analysis after an early stop.', {
        ...delayedLookFields.withPipeline.properties,
        ...Outcome.properties,
        decisionZ: delayedLookFields.decisionZ,
        reversal: flag('Whether the decision goes against the reason for stopping.'),
      }),
    ),
    conditionalPower: optional(ConditionalPower),
    inference: optional(Inference),
    attainedAlpha: Boundaries.properties.attainedAlpha,
    attainedPower: Boundaries.properties.attainedPower,
    warnings: Boundaries.properties.warnings,
  },
  { title: 'DelayedAnalysis' },
);
export type DelayedAnalysis = Static<typeof DelayedAnalysis>;

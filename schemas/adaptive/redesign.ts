// Müller and Schäfer's redesign of a running trial.
import { DECISIONS } from '../analysis/analysis.ts';
import { AnalysisRequest, OutcomeLook, SIGNED } from '../analysis/analysis-request.ts';
import { MAX_LOOKS, Warnings } from '../common.ts';
import { DelayedAnalysis, DelayedAnalysisRequest } from '../delayed/analysis.ts';
import { DelayedRequest } from '../delayed/request.ts';
import { UnstoredDelayedDesign } from '../delayed/short-term.ts';
import { Final } from '../design/boundaries.ts';
import { resultFields } from '../design/design.ts';
import { DesignRequest, Looks, sizeFields } from '../design/design-request.ts';
import { Efficacy, Futility } from '../design/families.ts';
import {
  choice,
  defaulted,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
} from '../fields.ts';
import { Nuisance } from './sample-size.ts';

/** What is chosen anew, for any kind of design. */
const changeFields = {
  targetPower: optional(
    number('The conditional power to reach at effect. Give it, or the size of the new data alone.', {
      minimum: 0.05,
      maximum: 0.999999,
    }),
  ),
  effect: optional(
    number('The effect to plan for, on the endpoint’s scale. The design’s if left out.', SIGNED),
  ),
  nuisance: optional(Nuisance),
  ...sizeFields,
  efficacy: optional(Efficacy),
  futility: optional(Futility),
};

const LOOKS = { minItems: 1, maxItems: MAX_LOOKS };

const NewData = input(
  'The looks since the redesign. Send the rest of the request exactly as it was sent then.',
  {
    looks: list('From the first after the redesign.', OutcomeLook, LOOKS),
    final: Final,
    includesEarlier: defaulted(
      flag(
        'Whether each look holds all data since the trial began, as a log-rank test does, and not the new data alone.',
      ),
      false,
    ),
  },
  { title: 'NewData' },
);

export const RedesignRequest = input(
  'The looks so far, and the trial that is to replace the rest of the plan. Without efficacy it keeps the design’s family; without futility it has none.',
  {
    looks: AnalysisRequest.properties.looks,
    fractionBy: AnalysisRequest.properties.fractionBy,
    newLooks: defaulted(Looks, 1),
    ...changeFields,
    newData: optional(NewData),
  },
  {
    title: 'RedesignRequest',
    examples: [{ looks: [{ fraction: 0.3, z: 1.2 }], newLooks: 2, targetPower: 0.9 }],
  },
);
export type RedesignRequest = Static<typeof RedesignRequest>;
export type Change = Pick<RedesignRequest, keyof typeof changeFields>;

const interimFields = {
  conditionalError: number(
    'The chance under the null that the original design would still reject. It is the level of remaining.',
  ),
  plannedConditionalPower: number('The same chance at effect, if nothing is changed.'),
  usedSize: number('So far, in subjects, events or information, as the design counts.'),
  totalSize: number('With the last look of remaining.'),
};

const Decision = choice('stop-futility is also a last look that does not reject.', DECISIONS);

const RedesignedAnalysis = output(
  'With newData: the redesigned trial at its latest look.',
  {
    decision: Decision,
    looks: list(
      'The looks since the redesign.',
      output('One look, from the new data alone.', {
        look: integer('Counted from 1 after the redesign.'),
        fraction: number('Of the new design’s information.'),
        z: number('Positive favours the treatment.'),
        effect: number('The estimate.'),
        efficacy: nullable('Null for none.', number('The z that rejects.')),
        futility: nullable('Null for none.', number('The z at or below which it stops.')),
        decision: Decision,
      }),
    ),
    inference: optional(
      output('On a stop: for the whole trial, by the backward image of its outcome in the original design.', {
        p: number('One-sided.'),
        level: number('Of the interval: 1 − 2α.'),
        lower: number('On the endpoint’s scale.'),
        upper: number('The upper limit.'),
        medianUnbiased: number('As likely to be too high as too low.'),
        mle: number('The estimates before and after the redesign, weighted by their information.'),
      }),
    ),
  },
  { title: 'RedesignedAnalysis' },
);
export type RedesignedAnalysis = Static<typeof RedesignedAnalysis>;

export const Redesign = output(
  'A redesign. It reveals the interim result, and nothing of it is kept.',
  {
    ...interimFields,
    remaining: output('A design for the new data alone. It has no id.', {
      spec: DesignRequest,
      ...resultFields,
    }),
    analysis: optional(RedesignedAnalysis),
    warnings: Warnings,
  },
  { title: 'Redesign' },
);
export type Redesign = Static<typeof Redesign>;

export const DelayedRedesignRequest = input(
  'The looks so far of a trial that is still recruiting, and the trial that is to replace the rest. The subjects in the pipeline are the first of the new data.',
  {
    looks: DelayedAnalysisRequest.properties.looks,
    fractionBy: AnalysisRequest.properties.fractionBy,
    newLooks: defaulted(DelayedRequest.properties.looks, [{ observed: 1 }]),
    ...changeFields,
    newData: optional(DelayedAnalysisRequest),
  },
  {
    title: 'DelayedRedesignRequest',
    examples: [{ looks: [{ z: 1.2, sampleSize: 30, pipeline: 16 }], targetPower: 0.9 }],
  },
);
export type DelayedRedesignRequest = Static<typeof DelayedRedesignRequest>;

const { inference: _inference, ...delayedDecisionFields } = DelayedAnalysis.properties;

export const DelayedRedesign = output(
  'A redesign with a delayed response. It reveals the interim result, and nothing of it is kept.',
  {
    ...interimFields,
    pipeline: number('Recruited without a response yet. The new data are never fewer.'),
    remaining: UnstoredDelayedDesign,
    analysis: optional(output('With newData: the decision, from the new data alone.', delayedDecisionFields)),
    warnings: Warnings,
  },
  { title: 'DelayedRedesign' },
);
export type DelayedRedesign = Static<typeof DelayedRedesign>;

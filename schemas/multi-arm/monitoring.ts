import { AnalysedLook, DECISIONS } from '../analysis/analysis.ts';
import { RowReport } from '../analysis/row-report.ts';
import { SurvivalCurves } from '../analysis/survival-curves.ts';
import { Warnings } from '../common.ts';
import { Arms, Final, issuerFields, monitoredLookFields, progressFields } from '../design/boundaries.ts';
import { Method } from '../design/characteristics.ts';
import {
  choice,
  flag,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
  text,
} from '../fields.ts';
import { MAX_MULTI_ARM_LOOKS, MAX_TREATMENTS, multiArmLookFields } from './design.ts';

/** One more than a plan can have, for a trial that reaches its last planned look short of information. */
const OBSERVED_LOOKS = { minItems: 1, maxItems: MAX_MULTI_ARM_LOOKS + 1 };

/** A total of subjects is not accepted, since it would depend on the arms dropped. */
const comparisonProgress = { ...progressFields, sampleSize: optional(Arms) };

const SIZE = 'Its size is that of one comparison: the control and one treatment arm still in the trial.';

export const MultiArmBoundariesRequest = input(
  'Every look so far, in order. It carries no outcome data.',
  {
    looks: list('The looks, from the first.', input(`One look. ${SIZE}`, comparisonProgress), OBSERVED_LOOKS),
    final: Final,
  },
  { title: 'MultiArmBoundariesRequest', examples: [{ looks: [{ fraction: 0.45 }], final: false }] },
);
export type MultiArmBoundariesRequest = Static<typeof MultiArmBoundariesRequest>;

const { spendingTime, final } = monitoredLookFields;
const observedLookFields = { ...multiArmLookFields, spendingTime, final };

const attainedFields = {
  attainedAlpha: number('The familywise error by the last look sent, both bounds obeyed.'),
  attainedPower: number('The power by then, as the design counts it.'),
  warnings: Warnings,
};

export const MultiArmBoundaries = output(
  'The bounds of a multi-arm trial at the information observed.',
  {
    ...issuerFields,
    looks: list('One entry for each look sent.', output('One look with its bounds.', observedLookFields)),
    ...attainedFields,
  },
  { title: 'MultiArmBoundaries' },
);
export type MultiArmBoundaries = Static<typeof MultiArmBoundaries>;

export const MultiArmAnalysisRequest = input(
  'Every look so far with its outcomes. Nothing of it is stored, cached or logged.',
  {
    looks: list(
      'The looks, from the first.',
      input(`One look. ${SIZE}`, {
        ...comparisonProgress,
        z: list(
          'One entry for each treatment, always in the same order.',
          nullable(
            'Null once the arm has left the trial.',
            number('Against the control, from all data so far; positive favours the treatment.', {
              minimum: -1000,
              maximum: 1000,
            }),
          ),
          { minItems: 1, maxItems: MAX_TREATMENTS },
        ),
      }),
      OBSERVED_LOOKS,
    ),
    final: Final,
  },
  {
    title: 'MultiArmAnalysisRequest',
    examples: [{ looks: [{ fraction: 0.45, z: [0.4, 1.9, 2.3] }], final: false }],
  },
);
export type MultiArmAnalysisRequest = Static<typeof MultiArmAnalysisRequest>;

const ArmDecision = choice('For one arm; dropped means that it was taken out without crossing a bound.', [
  ...DECISIONS,
  'dropped',
]);
export type ArmDecision = Static<typeof ArmDecision>;

const TrialDecision = choice(
  'For the trial: stop-efficacy once any arm has crossed for benefit, continue while any arm does, stop-harm if all crossed for harm, and otherwise stop-futility.',
  DECISIONS,
);

const { cutoff, z, effect, standardError, nominalInterval, cox, control, treatment } =
  AnalysedLook.properties;

const ArmComparison = output('One treatment against the control.', {
  arm: integer('Counted from 1.'),
  z,
  effect,
  standardError,
  nominalInterval,
  cox,
  control,
  treatment,
});

export const MultiArmAnalysis = output(
  'The decisions of a multi-arm trial.',
  {
    decision: TrialDecision,
    arms: list(
      'One entry for each treatment, as it stands after the last look.',
      output('One treatment.', {
        arm: integer('Counted from 1.'),
        label: optional(text('From subject rows: its label in the file.')),
        survival: optional(SurvivalCurves),
        decision: ArmDecision,
        rejected: flag('Whether its null hypothesis is rejected, for benefit or for harm.'),
        rejectedAt: nullable('Null while it is not.', integer('The look at which it was rejected.')),
        effect: optional(
          number(
            'The estimate at its last look, from its rows, or from z and the look’s information. It ignores any selection.',
          ),
        ),
        simultaneousInterval: optional(
          output(
            'Covers the effects of all arms at all looks with a chance of at least 1 − 2α, or 1 − α with two sides.',
            {
              lower: number('The lower limit, on the endpoint’s scale.'),
              upper: number('The upper limit.'),
              look: integer('Its latest look with an efficacy bound.'),
            },
          ),
        ),
      }),
    ),
    looks: list(
      'One entry for each look sent.',
      output('One look with its bounds and decisions.', {
        ...observedLookFields,
        decision: TrialDecision,
        arms: list('Each treatment’s decision as it stood then.', ArmDecision),
        cutoff,
        comparisons: optional(list('From subject rows: each arm that was tested.', ArmComparison)),
      }),
    ),
    data: optional(RowReport),
    ...attainedFields,
  },
  { title: 'MultiArmAnalysis' },
);
export type MultiArmAnalysis = Static<typeof MultiArmAnalysis>;

const EFFECT = { minimum: -1e12, maximum: 1e12 };

export const MultiArmCharacteristicsRequest = input(
  'The true effects at which to evaluate a multi-arm design, on the endpoint’s scale.',
  {
    effects: optional(
      list(
        'Of one arm. If left out, steps of a tenth from the null to 1.5 times the design effect.',
        number('A true effect.', EFFECT),
        { minItems: 1, maxItems: 41 },
      ),
    ),
    otherEffect: optional(number('Of all other arms; the design’s if left out.', EFFECT)),
    method: Method,
  },
  { title: 'MultiArmCharacteristicsRequest', examples: [{ effects: [0, 0.2, 0.4] }] },
);
export type MultiArmCharacteristicsRequest = Static<typeof MultiArmCharacteristicsRequest>;

export const MultiArmCharacteristics = output(
  'Operating characteristics, to about 1e-5.',
  {
    otherEffect: number('The true effect of all other arms.'),
    scenarios: list(
      'One entry for each effect.',
      output('What happens under one true effect, with both bounds obeyed.', {
        effect: number('The true effect of one arm.'),
        drift: number('The mean of its z at the last look.'),
        power: number('As the design’s powerFor counts it.'),
        efficacy: list(
          'The chance of stopping at each look because an arm crosses for benefit.',
          number('A chance.'),
        ),
        futility: list(
          'The chance of stopping at each look with no arm left, or at the end.',
          number('A chance.'),
        ),
        reject: number('The sum of efficacy.'),
        expectedInformation: number('Of one comparison, at the stop.'),
        expectedSampleSize: optional(number('Subjects in all arms, at the stop.')),
        expectedEvents: optional(number('Events in one comparison, at the stop.')),
      }),
    ),
  },
  { title: 'MultiArmCharacteristics' },
);
export type MultiArmCharacteristics = Static<typeof MultiArmCharacteristics>;

import { Warnings } from '../common.ts';
import { identityFields } from '../design/design.ts';
import { choice, flag, integer, list, nullable, number, optional, output, type Static } from '../fields.ts';
import { ExactRequest, type ExactSpec } from './request.ts';

export const CountBound = output(
  'One stopping bound at one look. A count on the bound crosses it.',
  {
    count: integer('Events so far, or cases on treatment.'),
    p: number('The nominal one-sided p-value of that count, from the binomial distribution.'),
    effect: nullable('The estimate at that count; null if it is infinite.', number('An effect.')),
    spent: number('The cumulative error spent by this bound.'),
    stopNull: number('The chance of first stopping here under the null, with both bounds obeyed.'),
    stopAlternative: number('The same under the design effect.'),
  },
  { title: 'CountBound' },
);
export type CountBound = Static<typeof CountBound>;

export const exactLookFields = {
  look: integer('Counted from 1.'),
  fraction: number('Its size as a share of the design’s maximum.'),
  sampleSize: optional(integer('Subjects with an outcome.')),
  events: optional(integer('Cases in both arms.')),
  efficacy: nullable('Reject at this count, or further towards benefit; null for no bound.', CountBound),
  futility: nullable('Stop at this count, or further from benefit; null for no bound.', CountBound),
};

export const ExactLook = output('One look.', exactLookFields, { title: 'ExactLook' });
export type ExactLook = Static<typeof ExactLook>;

const ExactSizes = output(
  'The trial’s size.',
  {
    fixed: optional(integer('The smallest with one look that meets alpha and the power asked for.')),
    max: integer('At the last look.'),
    expectedNull: number('Expected at the stop, under the null.'),
    expectedAlternative: number('Expected at the stop, under the design effect.'),
  },
  { title: 'ExactSizes' },
);

export const AdmissibleDesign = output(
  'Two stages that minimise q × the maximum + (1 − q) × the expected size under the null, for some q.',
  {
    sizes: list('At the two looks.', integer('A cumulative size.')),
    futilityCount: integer('The bound at the first look.'),
    efficacyCount: integer('The bound at the second look.'),
    expectedNull: number('The expected size under the null.'),
    earlyStopNull: number('The chance of stopping at the first look under the null.'),
    attainedAlpha: number('Its type I error.'),
    power: number('Its power.'),
    fromWeight: number('The least q for which it is best.'),
    toWeight: number('The greatest such q.'),
  },
  { title: 'AdmissibleDesign' },
);
export type AdmissibleDesign = Static<typeof AdmissibleDesign>;

export const ExactDesign = output(
  'A stored exact design. It never changes.',
  {
    ...identityFields,
    kind: choice('The route that made it.', ['exact']),
    spec: ExactRequest,
    alpha: number('The type I error allowed.'),
    attainedAlpha: number('The true type I error, with a non-binding futility bound ignored.'),
    power: number('The true power at the design effect, with both bounds obeyed.'),
    highCountsFavourTreatment: flag('Whether efficacy is at or above its count. If not, it is at or below.'),
    sampleSize: optional(ExactSizes),
    events: optional(ExactSizes),
    looks: list('The planned looks.', ExactLook),
    admissible: optional(
      list('After a search: from the minimax design to the optimal one.', AdmissibleDesign),
    ),
    warnings: Warnings,
  },
  { title: 'ExactDesign' },
);
export type ExactDesign = Static<typeof ExactDesign>;

export type ExactPlan = Omit<ExactDesign, keyof typeof identityFields | 'kind' | 'spec'> & {
  spec: ExactSpec;
};

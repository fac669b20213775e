import { choice, defaulted, input, number, optional, type Static } from '../fields.ts';
import { allocationRatio, armsField, equivalence, POSITIVE, RATIO, SIGNED, TYPE } from './endpoint-fields.ts';

export const CanonicalEndpoint = input(
  'Any asymptotically normal estimate, sized on the information scale.',
  {
    type: defaulted(choice(TYPE, ['canonical']), 'canonical'),
    theta: defaulted(number('The design effect. Its sign is the direction of benefit.', SIGNED), 1),
    nullEffect: optional(
      number('The effect under the null; 0 if left out. Benefit lies on theta’s side of it.', SIGNED),
    ),
    fixedSampleSize: optional(
      number(
        'The subjects of a one-look design made elsewhere, with the same α and power. The looks are then in subjects, and the stored spec has informationPerSubject in its place.',
        { minimum: 1, maximum: 1e9 },
      ),
    ),
    informationPerSubject: optional(
      number('One over the variance of the estimate, for each subject in the trial.', {
        minimum: 1e-30,
        maximum: 1e30,
      }),
    ),
    arms: optional(armsField()),
    allocationRatio: optional(
      number('With subjects: those on treatment for each one on control; 1 if left out.', {
        minimum: 0.01,
        maximum: 100,
      }),
    ),
    equivalence,
  },
  { title: 'CanonicalEndpoint' },
);
export type CanonicalEndpoint = Static<typeof CanonicalEndpoint>;

export const NormalEndpoint = input(
  'A difference in means, or one mean.',
  {
    type: choice(TYPE, ['normal']),
    scale: optional(choice('For a ratio of means, give ratio with ratio and cv.', ['difference'])),
    difference: number('Treatment minus control. Benefit lies on this side of nullEffect.', SIGNED),
    sd: number('The standard deviation of one response.', POSITIVE),
    treatmentSd: optional(number('The treatment arm’s, if it differs.', POSITIVE)),
    arms: defaulted(armsField(), 2),
    test: defaulted(choice('z for a known variance, t for an estimated one.', ['z', 't']), 'z'),
    allocationRatio,
    nullEffect: defaulted(number('The difference under the null: a non-inferiority margin.', SIGNED), 0),
    equivalence,
  },
  { title: 'NormalEndpoint' },
);
export type NormalEndpoint = Static<typeof NormalEndpoint>;

export const MeanRatioEndpoint = input(
  'A ratio of geometric means, analysed on the log scale. Summaries by arm are those of the natural logarithms.',
  {
    type: choice(TYPE, ['normal']),
    scale: choice('The scale of the effect.', ['ratio']),
    ratio: number('Treatment over control. Benefit lies on this side of nullEffect.', RATIO),
    cv: number('The coefficient of variation of one response: 0.3 for 30%.', { minimum: 1e-6, maximum: 10 }),
    arms: NormalEndpoint.properties.arms,
    test: NormalEndpoint.properties.test,
    allocationRatio,
    nullEffect: defaulted(number('The ratio under the null: a non-inferiority margin.', RATIO), 1),
    equivalence,
  },
  { title: 'MeanRatioEndpoint' },
);
export type MeanRatioEndpoint = Static<typeof MeanRatioEndpoint>;

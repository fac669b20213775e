// Burnett and Jennison's (2021) optimal rule for enrichment.
import { Warnings } from '../common.ts';
import {
  choice,
  defaulted,
  input,
  integer,
  list,
  nullable,
  number,
  optional,
  output,
  type Static,
} from '../fields.ts';

const EFFECT = { minimum: -1e9, maximum: 1e9 };
const SPREAD = { minimum: 0, maximum: 1e9 };

const effectFields = {
  subgroup: number('The difference in means in the subgroup. Positive favours the treatment.', EFFECT),
  complement: number('The same in the rest of the population.', EFFECT),
};

const PriorPart = input(
  'A bivariate normal belief about the two effects. Without standard deviations it is a single point.',
  {
    weight: defaulted(
      number('Its share of the prior, relative to the others.', { minimum: 1e-9, maximum: 1e9 }),
      1,
    ),
    ...effectFields,
    subgroupSd: defaulted(number('Of the effect in the subgroup.', SPREAD), 0),
    complementSd: defaulted(number('Of the effect in the rest.', SPREAD), 0),
    correlation: defaulted(number('Between the two effects.', { minimum: -1, maximum: 1 }), 0),
  },
  { title: 'EnrichmentPrior' },
);

const Gain = input(
  'What a claim is worth: fixed + subgroup × the true effect in the subgroup + complement × that in the rest.',
  {
    fixed: defaulted(number('Whatever the effects.', EFFECT), 0),
    subgroup: defaulted(number('For each unit of the effect in the subgroup.', EFFECT), 0),
    complement: defaulted(number('For each unit of the effect in the rest.', EFFECT), 0),
  },
  { title: 'EnrichmentGain' },
);
export type Gain = Static<typeof Gain>;

export const EnrichmentRuleRequest = input(
  'A two-stage trial that tests a subgroup and the full population by Simes’s test and the inverse normal. Without a gain, a claim is worth the effect times the share of the population that it covers.',
  {
    alpha: defaulted(number('The one-sided familywise error.', { minimum: 1e-6, maximum: 0.25 }), 0.025),
    sd: number('The known standard deviation of one response.', { minimum: 1e-9, maximum: 1e9 }),
    perArm: list(
      'New subjects in each arm in stage 1 and in stage 2.',
      integer('Subjects.', { minimum: 1, maximum: 1e8 }),
      { minItems: 2, maxItems: 2 },
    ),
    prevalence: number('The subgroup’s share of the population.', { minimum: 0.05, maximum: 0.95 }),
    prior: list('A mixture.', PriorPart, { minItems: 1, maxItems: 12 }),
    subgroupGain: optional(Gain),
    fullGain: optional(Gain),
    scenarios: optional(
      list('True effects under which to compare the trials.', input('One truth.', effectFields), {
        maxItems: 20,
      }),
    ),
    interim: optional(input('The estimates after stage 1 of a real trial, for its decision.', effectFields)),
  },
  {
    title: 'EnrichmentRuleRequest',
    examples: [
      {
        sd: 25,
        perArm: [66, 66],
        prevalence: 0.5,
        prior: [{ subgroup: 12, complement: 2, subgroupSd: 5, complementSd: 5, correlation: 0.75 }],
      },
    ],
  },
);
export type EnrichmentRuleRequest = Static<typeof EnrichmentRuleRequest>;

const Prospects = output(
  'What one trial achieves.',
  {
    gain: number('The expected gain.'),
    rejectFull: number('The chance of rejecting for the full population.'),
    rejectSubgroupOnly: number('The chance of rejecting for the subgroup alone.'),
  },
  { title: 'EnrichmentProspects' },
);
export type Prospects = Static<typeof Prospects>;

const comparisonFields = {
  enrich: number('The chance that the optimal rule enriches.'),
  adaptive: Prospects,
  fullPopulation: Prospects,
  subgroupOnly: Prospects,
};

const limit = (end: string): ReturnType<typeof nullable<ReturnType<typeof number>>> =>
  nullable('Null for no limit.', number(`The ${end} estimate in the complement.`));

export const EnrichmentRule = output(
  'The rule with the highest expected gain, beside two trials of the same size with one stage: in the full population, which tests both hypotheses, and in the subgroup alone.',
  {
    overPrior: output('Averaged over the prior.', comparisonFields),
    scenarios: optional(
      list('Under each truth sent.', output('One truth.', { ...effectFields, ...comparisonFields })),
    ),
    regions: list(
      'The rule, at equally spaced estimates in the subgroup after stage 1.',
      output('One estimate.', {
        subgroup: number('The estimate in the subgroup.'),
        enrich: list(
          'Enrich if the estimate in the complement lies in one of these.',
          output('A range.', { from: limit('lowest'), to: limit('highest') }),
        ),
      }),
    ),
    complementRange: list(
      'The estimates in the complement between which the rule was sought.',
      number('An estimate.'),
    ),
    interim: optional(
      output('With interim estimates.', {
        ...effectFields,
        decision: choice('Whom stage 2 is to recruit.', ['enrich', 'full-population']),
        gainIfEnriched: number('The expected gain, given the estimates.'),
        gainIfFull: number('The same without enrichment.'),
      }),
    ),
    warnings: Warnings,
  },
  { title: 'EnrichmentRule' },
);
export type EnrichmentRule = Static<typeof EnrichmentRule>;

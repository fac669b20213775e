// What an analysis of responses that adjusts for strata or covariates takes at one look.

import type { RowQuery } from '../../../schemas/analysis/row-query.ts';
import type { ArmComparison } from '../../analysis/statistics/look-statistic.ts';
import type { RegressionData, RegressionFailure } from '../../analysis/statistics/regression.ts';
import { noAnswer, type Refusal } from '../../refusal.ts';
import type { Cohort } from '../subjects/cohort.ts';
import { strataOf, type Term, termsOf } from '../subjects/model-terms.ts';
import { oneArmStrata } from '../subjects/stray-labels.ts';
import { quoteAll } from '../values/column.ts';

export interface LookSample extends RegressionData {
  stratum: Float64Array;
  /** The column that each covariate belongs to. */
  names: string[];
}

export interface Adjustment {
  /** Whether each stratum gets a coefficient. */
  strataAsTerms?: boolean;
  compare(sample: LookSample, k: number): ArmComparison;
}

/** A category that has no subject yet gets no term, and if that is the first, the next takes its place. */
function termsAtLook(terms: readonly Term[]): Term[] {
  const present = terms.filter(({ values, indicator }) => !indicator || values.includes(1));
  const covers = (name: string): boolean => {
    const own = present.filter((term) => term.name === name);
    return own[0].values.every((_, i) => own.some(({ values }) => values[i] === 1));
  };
  return present.filter(
    ({ name, indicator }, i) => !indicator || present[i - 1]?.name === name || !covers(name),
  );
}

/** The subjects who count by the cutoff. */
function sampleAt(
  all: Omit<LookSample, 'covariates' | 'names'>,
  terms: readonly Term[],
  entry: Float64Array,
  cutoff: number,
): LookSample {
  const members: number[] = [];
  for (let i = 0; i < entry.length; i++) if (entry[i] <= cutoff) members.push(i);
  const of = (values: Float64Array): Float64Array =>
    new Float64Array(members.length).map((_, i) => values[members[i]]);
  const used = termsAtLook(terms.map((term) => ({ ...term, values: of(term.values) })));
  return {
    response: of(all.response),
    treated: of(all.treated),
    stratum: of(all.stratum),
    covariates: used.map(({ values }) => values),
    names: used.map(({ name }) => name),
  };
}

export function isAdjusted({ strata, covariates, model }: RowQuery): boolean {
  return [strata, covariates, model].some((parameter) => parameter !== undefined);
}

/** Reads the strata and covariates once, and gives the comparison at any cutoff. */
export function adjustedLooks(
  { strataAsTerms, compare }: Adjustment,
  cohort: Cohort,
  response: Float64Array,
  query: RowQuery,
  looks: number,
): (cutoff: number, k: number) => ArmComparison {
  const stratum = strataOf(cohort);
  const terms = termsOf(cohort, query, looks, strataAsTerms ? stratum : undefined);
  cohort.sheet.warnings.push(...oneArmStrata(cohort, stratum));
  return (cutoff, k) =>
    compare(sampleAt({ response, treated: cohort.treated, stratum }, terms, cohort.entry, cutoff), k);
}

export function fitRefusal(
  model: string,
  { failure, covariates }: RegressionFailure,
  { names }: LookSample,
  k: number,
): Refusal {
  const named = quoteAll([...new Set(covariates.map((i) => names[i]))]);
  const reasons = {
    singular: `is singular: ${named}, or a category of it, is constant or follows from the strata and the other covariates. Leave it out.`,
    confounded:
      'is singular: it cannot tell the treatment from the strata and covariates. Leave out those that follow the arm.',
    separated: named
      ? `has no finite estimate: ${named} separates the outcomes, as when all subjects of a category have the same one. Pool its categories or leave it out, or use strata alone for the Cochran-Mantel-Haenszel test.`
      : 'has no finite estimate: the treatment, or the covariates together, separate the outcomes, as when an arm has no events. Leave out covariates and model for a score test, which needs no fit.',
    saturated:
      'fits every response exactly, so no variance is left to test with. Use fewer covariates and strata, and none that holds the outcome.',
  };
  return noAnswer(`/looks/${k}`, `At look ${k + 1} the ${model} ${reasons[failure]}`);
}

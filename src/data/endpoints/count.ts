// Rows with a count of events and the time over which they were counted.
import type { Warning } from '../../../schemas/common.ts';
import type { CountEndpoint } from '../../../schemas/design/endpoints.ts';
import {
  type LookStatistic,
  thetaOfEstimate,
  waldStatistic,
} from '../../analysis/statistics/look-statistic.ts';
import {
  CountSample,
  fitCounts,
  LARGEST_COUNT,
  logRateRatio,
} from '../../analysis/statistics/negative-binomial.ts';
import type { LookContext } from '../../analysis/statistics/summaries.ts';
import { fullInformation } from '../../endpoints/count/exposure.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import { responseColumns } from '../response-looks.ts';
import { type Cohort, checkArmSizes, readMeasurements } from '../subjects/cohort.ts';
import { columnsOf } from '../subjects/sheet.ts';
import { cellFault } from '../values/column.ts';
import type { EndpointRows } from './entry.ts';

const FEWEST_EVENTS = 10;

/** A mean exposure further than this share from the planned one makes subjects a poor measure of information. */
const NOTABLE_EXPOSURE = 0.15;

const VALUES = {
  response: {
    fits: (value: number): boolean => Number.isInteger(value) && value >= 0 && value <= LARGEST_COUNT,
    wanted: `a count of events is a whole number from 0 to ${LARGEST_COUNT}`,
  },
  exposure: {
    fits: (value: number): boolean => value >= 1e-9 && value <= 1e9,
    wanted: 'an exposure is a time above 0. Leave it empty for a subject who has none yet',
  },
};

function readValues(cohort: Cohort, role: keyof typeof VALUES): Float64Array {
  const { sheet, selection } = cohort;
  const [column] = columnsOf(sheet, role);
  const values = readMeasurements(column, cohort);
  const wrong = values.findIndex((value) => !VALUES[role].fits(value));
  if (wrong < 0) return values;
  throw cellFault(column, selection.rows[wrong], `${role}Column`, `, but ${VALUES[role].wanted}.`);
}

function exposureWarnings({ exposure = 0, dropoutHazard }: CountEndpoint, mean: number): Warning[] {
  const planned = fullInformation({ rate: 1, dispersion: 0, dropoutHazard, exposure });
  if (Math.abs(mean / planned - 1) <= NOTABLE_EXPOSURE) return [];
  const message = `the mean exposure is ${quoted(mean)}, and the design expects ${quoted(planned)}. Check the unit of time. If some subjects are still being followed, their number overstates the information: set fractionBy to information.`;
  return [{ code: 'exposure-differs', message }];
}

/** `samples` are those of treatment and then control. */
function lookOf(
  spec: CountEndpoint,
  context: LookContext,
  samples: CountSample[],
  at: string,
): LookStatistic {
  checkArmSizes(samples.map(({ n }) => n).reverse(), 2, at);
  const fewest = Math.min(...samples.map(({ events }) => events));
  if (fewest === 0) {
    throw noAnswer(
      at,
      'An arm has no events, so its rate has no logarithm and the Wald test does not exist.',
    );
  }
  const { scale, unit } = context.endpoint;
  const fit = fitCounts(samples);
  const { estimate, variance } = logRateRatio(fit, spec.controlRate);
  const total = (field: 'n' | 'events' | 'exposure'): number => sum(samples.map((sample) => sample[field]));
  const sampleSize = total('n');
  const [treatment, control] = samples.map(({ n, events, exposure }, i) => ({
    n,
    events,
    exposure,
    rate: fit.rates[i],
  }));
  const byCount = context.fractionBy === 'count' && unit === 'sampleSize';
  const warnings = byCount ? exposureWarnings(spec, total('exposure') / sampleSize) : [];
  if (fewest < FEWEST_EVENTS) {
    const message = `an arm has fewer than ${FEWEST_EVENTS} events, so the normal approximation is doubtful.`;
    warnings.push({ code: 'few-events', message });
  }
  return {
    ...waldStatistic(scale, thetaOfEstimate(scale, estimate), Math.sqrt(variance)),
    progress: byCount ? { sampleSize } : { information: 1 / variance },
    information: 1 / variance,
    sizePerInformation: sampleSize * variance,
    shown: { sampleSize, control, treatment, dispersion: fit.dispersion },
    warnings,
  };
}

export function countRows(spec: CountEndpoint): EndpointRows {
  return {
    parameters: ['responseColumn', 'responseDays', 'exposureColumn'],
    columns: (roles, query) => [...responseColumns(roles, query), ['exposure', roles.required('exposure')]],
    statistics(cohort, context, query, cutoffs): LookStatistic[] {
      if (query.cutoffs && (spec.accrual || query.responseDays === undefined)) {
        throw invalid(
          spec.accrual ? '/cutoffs' : '/responseDays',
          `A subject’s total count cannot be cut at an earlier date. ${spec.accrual ? 'Analyse each look’s own file without cutoffs, and send all their estimates and standard errors as JSON.' : 'Give responseDays, the days after entry from which it is complete and counts.'}`,
        );
      }
      const [counts, exposures] = [readValues(cohort, 'response'), readValues(cohort, 'exposure')];
      return cutoffs.map((cutoff, k) => {
        const samples = Array.from({ length: spec.arms }, () => new CountSample());
        counts.forEach((events, i) => {
          if (cohort.entry[i] <= cutoff) samples[1 - cohort.treated[i]]?.add(events, exposures[i]);
        });
        return lookOf(spec, context, samples, `/looks/${k}`);
      });
    },
    method: () => 'negative-binomial',
  };
}

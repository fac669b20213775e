// A query's parameters, checked against the design and against each other before the file is read.
import type { AnalysisOptions } from '../../schemas/analysis/analysis-request.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { invalid, noAnswer } from '../refusal.ts';

const SURVIVAL_ONLY = [
  'strata',
  'covariates',
  'factors',
  'model',
  'timeColumn',
  'eventColumn',
  'censorColumn',
  'timeUnit',
  'firstDay',
] as const;

/** What each endpoint has no use for. Such a parameter is refused, since its sender expects it to count. */
const UNUSED = {
  normal: [...SURVIVAL_ONLY, 'eventValues'],
  binary: SURVIVAL_ONLY,
  survival: ['responseColumn', 'responseDays'],
} as const;

function checkQuery(spec: EndpointSpec, query: RowQuery): void {
  if (spec.type === 'canonical') {
    throw noAnswer(
      '',
      'Subject rows need a design with a normal, binary or survival endpoint, and this one’s is canonical. Send estimate and standardError as JSON.',
    );
  }
  const unused = UNUSED[spec.type].find((name) => query[name] !== undefined);
  if (unused) {
    const adjusts = unused === 'strata' || unused === 'covariates';
    const advice = adjusts
      ? 'Fit the adjusted model elsewhere, and send its estimate and standardError as JSON.'
      : 'Leave it out.';
    throw invalid(`/${unused}`, `${unused} does not apply to a ${spec.type} endpoint. ${advice}`);
  }
  if (spec.type === 'normal' && spec.arms === 1 && query.control !== undefined) {
    throw invalid(
      '/control',
      'control does not apply to a design with one arm. Choose an arm with treatment.',
    );
  }
  if (query.model === 'log-rank' && query.covariates) {
    throw invalid(
      '/model',
      'The log-rank test takes no covariates. List them in strata, or leave model out.',
    );
  }
  if (query.factors && !query.covariates)
    throw invalid('/factors', 'factors needs its columns listed in covariates too.');
  if (query.responseDays !== undefined && !query.cutoffs)
    throw invalid('/responseDays', 'responseDays needs cutoffs.');
  const looks = query.cutoffs?.length ?? 1;
  if (query.spendingTimes && query.spendingTimes.length !== looks) {
    throw invalid(
      '/spendingTimes',
      `spendingTimes has ${query.spendingTimes.length} entries, but it must have ${looks}, one for each look.`,
    );
  }
}

export function optionsOf(spec: EndpointSpec, query: RowQuery): AnalysisOptions {
  checkQuery(spec, query);
  const {
    final = false,
    overrun = false,
    fractionBy = 'count',
    effects,
    priorMean: mean,
    priorSd: sd,
  } = query;
  if ((mean === undefined) !== (sd === undefined)) {
    throw invalid(
      mean === undefined ? '/priorMean' : '/priorSd',
      'priorMean and priorSd go together. Give both or neither.',
    );
  }
  const prior = mean === undefined || sd === undefined ? undefined : { mean, sd };
  return { final, overrun, fractionBy, effects, prior };
}

// A query's parameters, checked against the design and against each other before the file is read.
import type { AnalysisOptions } from '../../schemas/analysis/analysis-request.ts';
import type { RowQuery } from '../../schemas/analysis/row-query.ts';
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import { endpointOf } from '../endpoints/index.ts';
import { invalid } from '../refusal.ts';
import { OUTCOME_PARAMETERS } from './endpoints/entry.ts';
import { endpointRows } from './endpoints/index.ts';

function checkQuery(spec: EndpointSpec, query: RowQuery): void {
  const { parameters, models = [] } = endpointRows(spec);
  // Such a parameter is refused, not ignored, since its sender expects it to count.
  const unused = OUTCOME_PARAMETERS.find((name) => query[name] !== undefined && !parameters.includes(name));
  if (unused) {
    const adjusts = unused === 'strata' || unused === 'covariates';
    const advice = adjusts
      ? 'Fit the adjusted model elsewhere, and send its estimate and standardError as JSON.'
      : 'Leave it out.';
    throw invalid(`/${unused}`, `${unused} does not apply to a ${spec.type} endpoint. ${advice}`);
  }
  if (endpointOf(spec).arms === 1 && query.control !== undefined) {
    throw invalid(
      '/control',
      'control does not apply to a design with one arm. Choose an arm with treatment.',
    );
  }
  const adjusting = (['strata', 'covariates', 'model'] as const).find((name) => query[name] !== undefined);
  if (endpointOf(spec).arms === 1 && adjusting) {
    throw invalid(
      `/${adjusting}`,
      `${adjusting} adjusts a comparison of two arms, and this design has one. Leave it out.`,
    );
  }
  if (query.model && !models.includes(query.model)) {
    throw invalid(
      '/model',
      `model is ${query.model}, but for a ${spec.type} endpoint it must be ${models.join(' or ')}.`,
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
  if (query.endColumn !== undefined && query.timeColumn !== undefined)
    throw invalid('/endColumn', 'timeColumn and endColumn were both given. Give one.');
  const looks = (query.cutoffs?.length ?? 0) + (query.cutoffEvents?.length ?? 0) || 1;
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
  return { final, overrun, fractionBy, effects, prior, obeyFutility: query.obeyFutility };
}

// Each arm's summary as a statistic, by the test that the design names.
import type { AnalysisOptions, ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import type { Warning } from '../../../schemas/common.ts';
import type { EndpointSpec } from '../../../schemas/design/endpoints.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { invalid, quoted } from '../../refusal.ts';
import { endpointAnalysis } from '../endpoints/index.ts';
import type { ArmComparison, ArmSummaries, LookStatistic } from './look-statistic.ts';

/** The share of the information that an imbalance may gain or lose unremarked. */
const NOTABLE_IMBALANCE = 0.05;

/** What reading a look needs to know of the design and the request. */
export interface LookContext {
  spec: EndpointSpec;
  endpoint: Endpoint;
  fractionBy: AnalysisOptions['fractionBy'];
}

function compare(
  { spec, endpoint }: LookContext,
  { control, treatment }: ArmSummaries,
  at: string,
): ArmComparison {
  const { compareArms, testSingleArm, timeToEvent } = endpointAnalysis(spec);
  if (endpoint.arms === 1 && testSingleArm) {
    if (!control) return testSingleArm(endpoint, treatment, at);
    throw invalid(`${at}/control`, 'This design has one arm. Give it as treatment, without control.');
  }
  if (endpoint.arms === 2 && compareArms) {
    if (control) return compareArms(endpoint, { control, treatment }, at);
    throw invalid(`${at}/control`, 'control is missing. This design has two arms; give both.');
  }
  const other = timeToEvent ? 'hazardRatio with events, ' : '';
  throw invalid(
    at,
    `control and treatment give the test of a normal or binary endpoint only, and this design’s is ${spec.type}. Give ${other}estimate with standardError, or z with a size.`,
  );
}

/** Warns where the total count, which sets the bounds, misstates the information of arms split off plan. */
export function balanceWarnings(endpoint: Endpoint, { progress, shown }: LookStatistic): Warning[] {
  const { control, treatment } = shown;
  if (!control || !treatment || typeof progress.sampleSize !== 'number') return [];
  const byTotal = endpoint.informationAt(progress.sampleSize);
  const byArm = endpoint.informationOfArms?.({ control: control.n, treatment: treatment.n }) ?? byTotal;
  if (Math.abs(byArm / byTotal - 1) <= NOTABLE_IMBALANCE) return [];
  return [
    {
      code: 'arms-unbalanced',
      message: `${control.n} on control and ${treatment.n} on treatment give ${quoted(byArm / byTotal)} times the information of the planned allocation. The bounds go by their total, so they differ from those that the boundaries route gives for sampleSize by arm. fractionBy: information counts the imbalance.`,
    },
  ];
}

export function summaryStatistic(
  context: LookContext,
  { control, treatment }: { control?: ArmSummary; treatment?: ArmSummary },
  at: string,
): LookStatistic {
  if (!treatment) {
    throw invalid(
      `${at}/treatment`,
      'treatment is missing. Give its summary; a single arm counts as treatment.',
    );
  }
  const { statistic, sizePerInformation, warnings } = compare(context, { control, treatment }, at);
  const sampleSize = treatment.n + (control?.n ?? 0);
  const information = statistic.standardError ** -2;
  return {
    ...statistic,
    progress: context.fractionBy === 'count' ? { sampleSize } : { information },
    information,
    sizePerInformation,
    shown: { sampleSize, control, treatment },
    warnings,
  };
}

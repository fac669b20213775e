// Summaries of several arms as t statistics with one variance for each stage, pooled over all its arms and the control.
import type { ClosedTestRequest } from '../../../schemas/adaptive/closed-tests.ts';
import type { Stage } from '../../../schemas/adaptive/stages.ts';
import type { ArmSummary } from '../../../schemas/analysis/analysis-request.ts';
import { endpointAnalysis } from '../../analysis/endpoints/index.ts';
import { sum } from '../../numerics/arrays.ts';
import { invalid, noAnswer } from '../../refusal.ts';

type Means = Required<Pick<ArmSummary, 'n' | 'mean' | 'sd'>>;

function meansOf(arm: ArmSummary | undefined, at: string): Means {
  if (arm?.mean !== undefined && arm.sd !== undefined && arm.events === undefined)
    return { n: arm.n, mean: arm.mean, sd: arm.sd };
  throw invalid(
    at,
    'With pooledVariance, a stage that has summaries gives n, mean and sd for the control and every arm, and nothing else.',
  );
}

function checkEndpoint({ endpoint }: ClosedTestRequest): void {
  const assumed = endpoint && endpointAnalysis(endpoint).nuisance?.assumed;
  if (assumed?.sd !== undefined && assumed.treatmentSd === undefined) return;
  throw invalid(
    '/endpoint',
    'pooledVariance with summaries needs a normal endpoint without treatmentSd, since all arms share one variance.',
  );
}

function pooledStage(stages: readonly (Stage | undefined)[], k: number): (Stage | undefined)[] {
  const at = (i: number): string => `/hypotheses/${i}/stages/${k}`;
  const first = stages.findIndex((stage) => stage);
  const control = meansOf(stages[first]?.control, `${at(first)}/control`);
  const arms = stages.map((stage, i) => {
    if (!stage) return undefined;
    const { control: own, treatment, ...others } = stage;
    const stray = Object.keys(others)[0];
    if (stray) meansOf(undefined, `${at(i)}/${stray}`);
    if (JSON.stringify(meansOf(own, `${at(i)}/control`)) === JSON.stringify(control))
      return meansOf(treatment, `${at(i)}/treatment`);
    throw invalid(
      `${at(i)}/control`,
      'control differs from that of the first hypothesis, but with pooledVariance the arms of a stage share one control.',
    );
  });
  const groups = [control, ...arms.filter((arm) => arm !== undefined)];
  const degrees = sum(groups.map(({ n }) => n - 1));
  const variance = sum(groups.map(({ n, sd }) => (n - 1) * sd * sd)) / degrees;
  if (!(variance > 1e-24))
    throw noAnswer(at(first), `Stage ${k + 1} shows no variance within its arms, so it has no t statistic.`);
  return arms.map(
    (arm) =>
      arm && {
        estimate: arm.mean - control.mean,
        standardError: Math.sqrt(variance * (1 / arm.n + 1 / control.n)),
        degrees,
        sampleSize: arm.n + control.n,
      },
  );
}

/** `active` holds each hypothesis's stages until it was dropped. Stages without summaries stay as they are. */
export function withPooledVariance(
  request: ClosedTestRequest,
  active: readonly Stage[][],
): readonly Stage[][] {
  if (!request.pooledVariance) return active;
  const byStage = request.hypotheses[0].stages.map((_, k) => {
    const stages = active.map((own): Stage | undefined => own[k]);
    if (!stages.some((stage) => stage?.treatment)) return stages;
    checkEndpoint(request);
    return pooledStage(stages, k);
  });
  return active.map((own, i) => own.map((stage, k) => byStage[k][i] ?? stage));
}

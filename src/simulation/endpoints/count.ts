// Simulated counts.
import type { CountEndpoint } from '../../../schemas/design/endpoints.ts';
import type { TwoArmTruth } from '../../../schemas/simulation/two-arm.ts';
import { finalArms } from '../../design/planning/whole-arms.ts';
import { accrualTime } from '../../endpoints/survival/expected-events.ts';
import { sum } from '../../numerics/arrays.ts';
import { noAnswer, quoted } from '../../refusal.ts';
import { CountData, CountModel } from '../two-arm/count-data.ts';
import type { TrialData } from '../two-arm/data.ts';
import { DatedCountData } from '../two-arm/dated-count-data.ts';
import type { TrialPlan } from '../two-arm/trial-plan.ts';
import type { EndpointSimulation } from './entry.ts';

/** Every subject is drawn, and a fit costs as much as the largest count. */
const MOST_SUBJECTS = 200_000;
const LARGEST_MEAN = 200;

function checkWork(subjects: number, { controlRate, rateRatio }: CountEndpoint, exposure: number): void {
  if (subjects > MOST_SUBJECTS) {
    throw noAnswer(
      '',
      `A trial could have ${quoted(subjects)} subjects, and counts are simulated for at most ${MOST_SUBJECTS}. Use a smaller design or cap, or the operating characteristics.`,
    );
  }
  const mean = controlRate * Math.max(1, rateRatio) * exposure;
  if (mean <= LARGEST_MEAN) return;
  throw noAnswer(
    '',
    `A subject could expect ${quoted(mean)} events, and counts are simulated up to ${LARGEST_MEAN}. Check that rates and times have the same unit.`,
  );
}

/** The most subjects that a trial can come to. */
function largestTrial({ model: { reestimation, finalLook }, stages, looks }: TrialPlan): number {
  const planned = sum(stages.map(({ size }) => size));
  if (!reestimation) return (planned * looks) / stages.length;
  const { maxTotalSize = Infinity, maxStageSize = Infinity } = reestimation;
  return Math.min(maxTotalSize, finalLook.size ?? Infinity, planned + looks * maxStageSize);
}

function countData(spec: CountEndpoint, plan: TrialPlan, given: TwoArmTruth): TrialData {
  const { endpoint, model } = plan;
  const { rateRatio = spec.rateRatio, controlRate = spec.controlRate } = given;
  const { dispersion = spec.dispersion, dropoutHazard = spec.dropoutHazard } = given;
  const truth = { ...spec, rateRatio, controlRate, dispersion, dropoutHazard };
  const counts = new CountModel(spec, truth, endpoint.scale);
  const { exposure = Infinity } = spec;
  if (!endpoint.calendar) {
    checkWork(largestTrial(plan), truth, exposure);
    return new CountData(counts, largestTrial(plan));
  }
  const { information, spec: rule } = model.design;
  const recruitment = endpoint.calendar.recruit(information.max);
  const subjects = recruitment.subjectsAt(accrualTime(recruitment.accrual));
  checkWork(subjects, truth, Math.min(exposure, recruitment.timeOf(information.max, spec.rateRatio) ?? 0));
  return new DatedCountData(counts, recruitment, finalArms(endpoint.shares, subjects, rule));
}

export function countSimulation(spec: CountEndpoint): EndpointSimulation {
  const ofSubjects = ['dispersion', 'dropoutHazard'] as const;
  return {
    truthFields: spec.arms === 1 ? ['rateRatio', ...ofSubjects] : ['rateRatio', 'controlRate', ...ofSubjects],
    data: (plan, truth) => countData(spec, plan, truth),
  };
}

// Whole numbers for looks at calendar times: the dates stay, and accrual changes pace just enough for whole arms.
import type { DesignResult, Rounded, SequentialSpec } from '../../../schemas/design/design.ts';
import type { Endpoint, Recruitment } from '../../endpoints/endpoint.ts';
import { scheduleOf } from './schedule.ts';
import { fillsArms, finalArms, shareOfArms, wholeCounts } from './whole-arms.ts';

export function wholeEventsAtDates(
  spec: SequentialSpec,
  { sampleSize }: DesignResult,
  { shares, scale }: Endpoint,
  recruitment: Recruitment,
): Rounded['looks'] | undefined {
  const subjects = sampleSize?.max ?? 0;
  const final = finalArms(shares, subjects, spec);
  const total = final.control + final.treatment;
  if (!fillsArms(final, shares)) return undefined;
  const schedule = scheduleOf(recruitment.scaled(total / subjects), [], scale.designEffect, spec);
  return wholeCounts(schedule.sizes, spec.maxEvents)?.map((events, k) => {
    const { control, treatment } = shareOfArms(
      final,
      Math.min(1, schedule.subjects[k] / total),
      shares,
      spec,
    );
    return {
      control: shares.control > 0 ? control : undefined,
      treatment,
      sampleSize: control + treatment,
      events,
      time: schedule.times?.[k],
    };
  });
}

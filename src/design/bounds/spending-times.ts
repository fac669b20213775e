// Error that is spent by the calendar or by a list, and not by the share of information (Lan and DeMets 1989).
import type { DesignResult } from '../../../schemas/design/design.ts';
import type { DesignSpec } from '../../../schemas/design/design-request.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid } from '../../refusal.ts';
import { spendingOf } from './families.ts';

export type StatedSpendingTimes = 'calendar' | readonly number[];

/** While a design is planned. By then `calendar` has been turned into a list. */
export function spendingTimesOf(plan: {
  looks: readonly number[];
  spendingTimes?: StatedSpendingTimes;
}): readonly number[] {
  return typeof plan.spendingTimes === 'object' ? plan.spendingTimes : plan.looks;
}

/** Those of a stored design, unless it spends by information. */
export function plannedSpendingTimes({ looks }: Pick<DesignResult, 'looks'>): number[] | undefined {
  return looks[0].spendingTime === undefined ? undefined : looks.map((look) => look.spendingTime ?? 1);
}

function checkList(times: readonly number[], looks: number): void {
  if (times.length !== looks) {
    throw invalid(
      '/spendingTimes',
      `spendingTimes has ${times.length} entries, but needs ${looks}: one for each look.`,
    );
  }
  const k = times.findIndex((time, j) => j > 0 && time <= times[j - 1]);
  if (k > 0)
    throw invalid(
      `/spendingTimes/${k}`,
      `spendingTimes must increase, but ${times[k]} follows ${times[k - 1]}.`,
    );
  if (last(times) !== 1) {
    throw invalid(
      `/spendingTimes/${looks - 1}`,
      `spendingTimes ends at ${last(times)}, which would leave alpha unspent. End it with 1.`,
    );
  }
}

export function normaliseSpendingTimes(spec: DesignSpec, { calendar }: Endpoint): DesignSpec {
  const { spendingTimes, looks } = spec;
  if (!spendingTimes) return spec;
  if (spendingTimes !== 'calendar') checkList(spendingTimes, looks.length);
  else if (!calendar) {
    throw invalid(
      '/spendingTimes',
      'spendingTimes is calendar, but this endpoint has no dates. Give it accrual and a control arm, or give a list.',
    );
  }
  for (const field of ['efficacy', 'futility', 'harm'] as const) {
    const bound = spec[field];
    if (!bound || (field === 'futility' && bound.family === 'fixed')) continue;
    if (spendingOf(bound, looks) && !('cumulative' in bound)) continue;
    throw invalid(
      '/spendingTimes',
      `spendingTimes was given, but the ${bound.family} family of ${field} does not depend on a spending time. Leave it out, or choose a spending function.`,
    );
  }
  return looks.length === 1 ? { ...spec, spendingTimes: undefined } : spec;
}

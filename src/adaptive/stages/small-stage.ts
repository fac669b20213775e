import type { Warning } from '../../../schemas/common.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { quoted } from '../../refusal.ts';

/** Kelly and others (2005, 5.2) found a type I error of 0.045, for 0.025, with second stages of a few subjects an arm. */
const SMALLEST_NORMAL_STAGE = 20;

/** `what` names the stage. A t statistic needs no warning: its p-value is exact. */
export function smallStageWarnings(what: string, size: number, endpoint: Endpoint): Warning[] {
  const smallest = Math.max(SMALLEST_NORMAL_STAGE, Math.ceil(endpoint.smallSize));
  if (size >= smallest) return [];
  const unit = endpoint.unit === 'events' ? 'events' : 'subjects';
  const message = `${what} has ${quoted(size)} ${unit}. Under ${smallest} the normal approximation is doubtful, and a combination test gives the stage its full weight however small it is, so the type I error can be well above alpha. Use a t or exact p-value, or a larger stage.`;
  return [{ code: 'small-stage', message }];
}

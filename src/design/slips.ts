// Likely slips in a design or in the timing of its looks. Every kind of design and every route checks them here.
import type { Warning } from '../../schemas/common.ts';
import type { SequentialSpec } from '../../schemas/design/design.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { quoted } from '../refusal.ts';
import { skips } from './bounds/families.ts';
import type { Timing } from './monitoring/timing.ts';

/** A look this near the second planned one, as a share of the step from the first, is that look a little early. */
const NEAR_SECOND_LOOK = 0.1;

/** Under the null, one trial in a billion lies below this z. Other tools write −6 or −20 for no bound. */
const UNREACHABLE_Z = -6;

/** `field` names the power in the request. */
export function lowPowerWarnings(power: number, field = 'The power asked for'): Warning[] {
  if (power >= 0.5) return [];
  return [{ code: 'low-power', message: `${field} is ${power}. If that is β, send ${quoted(1 - power)}.` }];
}

export function dropoutWarnings({ dropoutHazard = 0 }: Endpoint, duration = 0): Warning[] {
  const halfLife = Math.LN2 / dropoutHazard;
  if (!(halfLife < duration / 2)) return [];
  const message = `dropoutHazard is ${dropoutHazard}, which loses half of the subjects within ${quoted(halfLife)} of entry, in a study that lasts ${quoted(duration)}. It is a hazard for each unit of time: a share lost by a time is −log(1 − share) / time.`;
  return [{ code: 'heavy-dropout', message }];
}

/** A futility bound that was asked for and stops no trial: a stated threshold, or the bound as a whole. */
export function idleBoundWarnings(
  { futility, sides }: Pick<SequentialSpec, 'futility' | 'sides'>,
  looks: readonly { futility: { z: number } | null }[],
): Warning[] {
  if (!futility || futility.family === 'optimal' || looks.length === 1) return [];
  const idle = looks.slice(0, -1).map((look) => (look.futility?.z ?? -Infinity) <= UNREACHABLE_Z);
  const stated = (k: number): boolean =>
    futility.family === 'fixed' && futility.values[k] !== null && !skips(futility, k);
  const k = idle.findIndex((isIdle, j) => isIdle && stated(j));
  if (k < 0 && !idle.every(Boolean)) return [];
  const reason =
    sides === 2
      ? 'With sides: 2 the trial stops when |z| is at or below the bound, so a bound of 0 stops none. To stop when the effect points the wrong way, use sides: 1 with half the alpha.'
      : `It is at or below z = ${UNREACHABLE_Z}. Check its scale, or use null for no bound.`;
  const message =
    k >= 0
      ? `The futility bound at look ${k + 1} can never be crossed. ${reason}`
      : 'futility was given, but no interim look has a futility bound that can be crossed, so it stops no trial early.';
  return [{ code: 'bound-has-no-effect', message }];
}

/** Bounds count on every earlier look. Without them the error that they spent is spent again. */
export function missingLookWarnings(
  planned: readonly number[],
  { fractions, times }: Timing,
  subject = 'The first look sent',
): Warning[] {
  if (planned.length < 2) return [];
  const final = times[0] === 1;
  if (!final && fractions[0] < planned[1] - NEAR_SECOND_LOOK * (planned[1] - planned[0])) return [];
  const message = `${subject} ${final ? 'is final' : `has ${quoted(100 * fractions[0])}% of the maximum information`}, but the first was planned at ${quoted(100 * planned[0])}%. If earlier looks took place, send them all, in order: without them the efficacy bound is too low, and a trial that has failed can appear to succeed.`;
  return [{ code: 'earlier-looks-missing', message }];
}

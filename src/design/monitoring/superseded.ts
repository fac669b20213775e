// A stored design keeps the monitoring rule of its revision. Where that rule has been corrected, the answer says so.
import type { Warning } from '../../../schemas/common.ts';
import { quoted } from '../../refusal.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { isFirstRevision, type MonitoredDesign } from '../stored.ts';
import type { Timing } from './timing.ts';

/** A bound that moves by less than this prints the same. */
const NOTABLE_Z = 0.005;

export function supersededWarnings(
  design: MonitoredDesign,
  { times }: Timing,
  boundary: Boundary,
): Warning[] {
  const { efficacy } = design.spec;
  if (!isFirstRevision(design) || efficacy.family !== 'haybittle-peto') return [];
  const k = boundary.efficacy.findIndex(
    (z, j) => times[j] < 1 && z < Infinity && Math.abs(z - efficacy.z) > NOTABLE_Z,
  );
  if (k < 0) return [];
  const message = `The bound at look ${k + 1} is ${quoted(boundary.efficacy[k])}, not the stated ${efficacy.z}. This design was stored under method revision 1, which spends α by interpolation when looks are off plan. That holds α too, but is not the Haybittle-Peto rule. Post the design again for one that keeps its z.`;
  return [{ code: 'superseded-method', message }];
}

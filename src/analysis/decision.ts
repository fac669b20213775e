import type { Decision } from '../../schemas/analysis/analysis.ts';
import type { Boundary, Sides } from '../sequential/boundary.ts';
import { hasWedge } from '../sequential/regions.ts';

/** What the bounds of look index k say of z. A final look that does not reject stops for futility. */
export function decide(boundary: Boundary, k: number, z: number, final: boolean): Decision {
  const { sides, efficacy, futility, harm } = boundary;
  if (z >= efficacy[k]) return 'stop-efficacy';
  if (z <= (sides === 2 ? -efficacy[k] : (harm?.[k] ?? Number.NaN))) return 'stop-harm';
  return final || (hasWedge(boundary) ? Math.abs(z) : z) <= futility[k] ? 'stop-futility' : 'continue';
}

/** With one side a stop for harm is made at a harm bound, and rejects nothing. */
export function rejects(decision: Decision, sides: Sides): boolean {
  return decision === 'stop-efficacy' || (decision === 'stop-harm' && sides === 2);
}

import type { Decision } from '../../schemas/analysis/analysis.ts';
import type { Boundary } from '../sequential/boundary.ts';

/** What the bounds of look index k say of z. A final look that does not reject stops for futility. */
export function decide(
  { sides, efficacy, futility }: Boundary,
  k: number,
  z: number,
  final: boolean,
): Decision {
  if (z >= efficacy[k]) return 'stop-efficacy';
  if (sides === 2 && z <= -efficacy[k]) return 'stop-harm';
  return final || (sides === 2 ? Math.abs(z) : z) <= futility[k] ? 'stop-futility' : 'continue';
}

export function rejects(decision: Decision): boolean {
  return decision === 'stop-efficacy' || decision === 'stop-harm';
}

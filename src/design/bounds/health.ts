// Bounds that the arithmetic allows but a trial cannot use.
import type { Warning } from '../../../schemas/common.ts';
import type { SequentialSpec } from '../../../schemas/design/design.ts';
import { noAnswer } from '../../refusal.ts';
import type { Boundary } from '../../sequential/boundary.ts';
import { SMALLEST_SPEND } from '../../sequential/solve.ts';
import { skips } from './families.ts';

/** Bounds nearer than this leave too narrow a region to integrate to our accuracy. */
const MEETING_GAP = 1e-4;

/** The first of the `interims` looks at which no trial goes on, or −1. */
export function meetingLook({ efficacy, futility }: Boundary, interims: number): number {
  return efficacy.findIndex((z, k) => k < interims && z - futility[k] < MEETING_GAP);
}

/** Refuses a binding design that has too few trials left to spend its α. `pointer` names look k. */
export function checkAlphaLeft(boundary: Boundary, pointer: (k: number) => string): void {
  const lowest = boundary.sides === 2 ? 0 : -Infinity;
  const met = meetingLook(boundary, boundary.efficacy.length - 1);
  const exhausted = boundary.efficacy.findIndex((z, k) => z <= lowest || (met >= 0 && k > met));
  if (exhausted < 0) return;
  const stopped =
    met >= 0 && met < exhausted
      ? `every trial by look ${met + 1}, where it meets the efficacy bound, so`
      : 'so many trials';
  throw noAnswer(
    pointer(exhausted),
    `The binding futility bound stops ${stopped} that too little probability is left to spend alpha at look ${exhausted + 1}. A non-binding or lower futility bound, or less information at the earlier looks, would leave enough.`,
  );
}

export function boundWarnings(spec: SequentialSpec, boundary: Boundary, interims: number): Warning[] {
  const warnings: Warning[] = [];
  const met = meetingLook(boundary, interims);
  if (met >= 0) {
    warnings.push({
      code: 'bounds-meet',
      message: `The futility bound reaches the efficacy bound at look ${met + 1} and is held there, so every trial that obeys it stops by then.`,
    });
  }
  const chosen = ['custom-spending', 'optimal', 'fixed'].includes(spec.efficacy.family);
  const silent = boundary.efficacy.findIndex((z, k) => z === Infinity && !skips(spec.efficacy, k));
  if (silent >= 0 && !chosen) {
    warnings.push({
      code: 'spend-too-small',
      message: `Look ${silent + 1} spends less than ${SMALLEST_SPEND} of alpha, so it has no efficacy bound.`,
    });
  }
  const negative = boundary.efficacy.findIndex((z) => z < 0);
  if (negative >= 0) {
    warnings.push({
      code: 'negative-efficacy-bound',
      message: `The efficacy bound at look ${negative + 1} is below zero: it would reject with an estimate on the wrong side of the null.`,
    });
  }
  return warnings;
}

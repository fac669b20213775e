// Answers whose type had to widen because the released value was wrong. Nothing else may be listed here.

interface Correction {
  change: RegExp;
  reason: string;
}

export const CORRECTIONS: readonly Correction[] = [
  {
    change: /\.looks\[\]\.((efficacy|futility)\.effect|decisionEffect) may now be null$/,
    reason:
      'For rates, release 0.1.0 gave an effect even at a bound that no treatment rate reaches, and it could imply a rate above 1. Every number there would be wrong.',
  },
];

export function isCorrection(change: string): boolean {
  return CORRECTIONS.some((correction) => correction.change.test(change));
}

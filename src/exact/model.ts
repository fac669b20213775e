// An exact endpoint as a binomial count of successes, which are the outcomes that favour the treatment.
import type { ExactEndpoint } from '../../schemas/exact/request.ts';
import { type EffectScale, effectScale } from '../endpoints/endpoint.ts';
import { invalid, quoted } from '../refusal.ts';

interface Counted {
  scale: EffectScale;
  unit: 'sampleSize' | 'events';
  effectRange: { lower: number; upper: number };
  /** The chance that one subject, or one case, adds to the count; and the reverse. */
  rateAt(effect: number): number;
  effectAt(rate: number): number;
}

export interface BinomialModel extends Counted {
  /** Whether what is counted is a success. */
  rising: boolean;
  /** Chances of a success. */
  underNull: number;
  underAlternative: number;
  /** A count as successes, or successes as a count. With a size of 1 it does the same for a rate. */
  mirrored(count: number, size: number): number;
}

function countedOf(spec: ExactEndpoint): Counted {
  if (spec.type === 'case-split') {
    const { vaccineEfficacy, nullEffect, allocationRatio: r } = spec;
    return {
      scale: effectScale('vaccine efficacy', false, vaccineEfficacy, nullEffect, 'vaccineEfficacy'),
      unit: 'events',
      effectRange: { lower: -Infinity, upper: 1 },
      // Given their total, the cases on treatment are binomial with the chance r (1 − VE) / (1 + r (1 − VE)).
      rateAt: (effect) => (r * (1 - effect)) / (1 + r * (1 - effect)),
      effectAt: (rate) => 1 - rate / (r * (1 - rate)),
    };
  }
  const { controlRate, treatmentRate, nullEffect } = spec;
  if (!(controlRate + nullEffect > 0 && controlRate + nullEffect < 1)) {
    throw invalid(
      '/endpoint/nullEffect',
      `nullEffect is ${nullEffect}, which makes the rate ${quoted(controlRate + nullEffect)} under the null. It must lie between 0 and 1.`,
    );
  }
  return {
    scale: effectScale(
      'difference in rates',
      false,
      treatmentRate - controlRate,
      nullEffect,
      'treatmentRate',
    ),
    unit: 'sampleSize',
    effectRange: { lower: -controlRate, upper: 1 - controlRate },
    rateAt: (effect) => controlRate + effect,
    effectAt: (rate) => rate - controlRate,
  };
}

export function modelOf(spec: ExactEndpoint): BinomialModel {
  const counted = countedOf(spec);
  const [ifNull, ifAlternative] = [counted.scale.nullEffect, counted.scale.designEffect].map(counted.rateAt);
  const rising = ifAlternative > ifNull;
  const mirrored = (count: number, size: number): number => (rising ? count : size - count);
  return {
    ...counted,
    rising,
    mirrored,
    underNull: mirrored(ifNull, 1),
    underAlternative: mirrored(ifAlternative, 1),
  };
}

/** The effect at this chance of a success; null where a vaccine efficacy has no case on control. */
export function effectOfSuccesses({ effectAt, mirrored }: BinomialModel, share: number): number | null {
  const effect = effectAt(mirrored(share, 1));
  return Number.isFinite(effect) ? effect : null;
}

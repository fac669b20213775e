// What a schema cannot say about bounds: lengths that match the looks, and pairings that make sense.

import type { Efficacy, Futility } from '../../../schemas/design/families.ts';
import type { EffectScale, Endpoint } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import type { Sides } from '../../sequential/boundary.ts';
import { efficacyShapeOf, futilityShapeOf, spendingFamilyNames } from './families.ts';
import type { FixedFutility } from './fixed-futility.ts';

/** Binding thresholds on conditional power cost the cube of the number of looks. */
const MOST_BINDING_POWER_LOOKS = 40;

function checkLength(pointer: string, values: readonly unknown[], wanted: number, each: string): void {
  if (values.length === wanted) return;
  const field = last(pointer.split('/'));
  throw invalid(
    pointer,
    `${field} has ${values.length} ${values.length === 1 ? 'entry' : 'entries'}, but needs ${wanted}: one for each ${each}.`,
  );
}

function checkCumulative(at: string, shares: readonly number[], looks: number): void {
  checkLength(`${at}/cumulative`, shares, looks, 'look');
  shares.forEach((share, k) => {
    const rising = k === 0 || share >= shares[k - 1];
    if (rising && (share === 1) === (k === looks - 1)) return;
    throw invalid(
      `${at}/cumulative/${k}`,
      `cumulative is ${share} at look ${k + 1}. These are shares of the error: they never fall, and they reach 1 at the last look and not before.`,
    );
  });
}

/** Checks what both bounds have, and puts `skipLooks` in one form. `at` is the bound's pointer. */
function normaliseBound<Bound extends Efficacy | Futility>(bound: Bound, looks: number, at: string): Bound {
  if ('cumulative' in bound) checkCumulative(at, bound.cumulative, looks);
  const skipped = bound.skipLooks ?? [];
  const late = skipped.findIndex((look) => look >= looks);
  if (late >= 0) {
    throw invalid(
      `${at}/skipLooks/${late}`,
      `skipLooks names look ${skipped[late]}, but only interim looks can be skipped, and there are ${looks - 1}.`,
    );
  }
  return { ...bound, skipLooks: skipped.length ? [...new Set(skipped)].sort((a, b) => a - b) : undefined };
}

export function normaliseEfficacy(efficacy: Efficacy, looks: number, at = '/efficacy'): Efficacy {
  if (efficacy.family === 'shape') checkLength(`${at}/z`, efficacy.z, looks, 'look');
  return normaliseBound(efficacy, looks, at);
}

function checkThreshold(futility: FixedFutility, k: number, sides: Sides, scale: EffectScale): void {
  const value = futility.values[k];
  if (value === null) return;
  const refuse = (wanted: string): Error =>
    invalid(
      `/futility/values/${k}`,
      `values has ${value} at look ${k + 1}, but ${wanted}. Use null for no bound.`,
    );
  const chance = futility.scale === 'p' || futility.scale === 'conditional-power';
  if (chance && !(value >= 1e-6 && value <= 1 - 1e-6)) {
    throw refuse(`on the ${futility.scale} scale it must lie between 0.000001 and 0.999999`);
  }
  if (futility.scale === 'effect' && scale.ratio && value <= 0) throw refuse(`a ${scale.name} is positive`);
  if (futility.scale === 'z' && sides === 2 && value < 0)
    throw refuse('an inner wedge on |z| is not negative');
}

function normaliseFixed(
  futility: FixedFutility,
  looks: number,
  sides: Sides,
  scale: EffectScale,
): FixedFutility {
  checkLength('/futility/values', futility.values, looks - 1, 'interim look');
  if (sides === 2 && futility.scale !== 'z' && futility.scale !== 'p') {
    throw invalid(
      '/futility/scale',
      `scale is ${futility.scale}, which has a direction, but with sides: 2 futility is an inner wedge. Use z or p, or sides: 1.`,
    );
  }
  if (futility.assuming && futility.scale !== 'conditional-power') {
    throw invalid('/futility/assuming', 'assuming applies only with scale: conditional-power. Leave it out.');
  }
  if (futility.binding && futility.scale === 'conditional-power' && looks > MOST_BINDING_POWER_LOOKS) {
    throw noAnswer(
      '/looks',
      `There are ${looks} looks, but binding thresholds on conditional power take at most ${MOST_BINDING_POWER_LOOKS}. Take fewer looks, or make them non-binding.`,
    );
  }
  for (let k = 0; k < looks - 1; k++) checkThreshold(futility, k, sides, scale);
  return futility.scale === 'conditional-power'
    ? { ...futility, assuming: futility.assuming ?? 'design' }
    : futility;
}

/** The futility shape with its last entry, which is the efficacy shape's. */
function completeShape(z: readonly number[], efficacy: Efficacy, looks: number): number[] {
  const meeting = efficacyShapeOf(efficacy)?.(1, 1, looks - 1) ?? Number.NaN;
  if (z.length === looks - 1) return [...z, meeting];
  checkLength('/futility/z', z, looks, 'look');
  if (last(z) === meeting) return [...z];
  throw invalid(
    `/futility/z/${looks - 1}`,
    `z ends at ${last(z)}, but the bounds meet at the last look, where the efficacy shape is ${quoted(meeting)}. End it there, or leave the last entry out.`,
  );
}

/** Refuses a threshold on the effect that would need a rate outside 0 to 1. */
export function checkEffectThresholds(
  futility: Futility | undefined,
  { effectRange, scale }: Endpoint,
): void {
  if (futility?.family !== 'fixed' || futility.scale !== 'effect') return;
  const { lower, upper } = effectRange;
  const k = futility.values.findIndex((value) => value !== null && !(value > lower && value < upper));
  if (k < 0) return;
  throw invalid(
    `/futility/values/${k}`,
    `values has ${futility.values[k]} at look ${k + 1}, but here a ${scale.name} lies between ${quoted(lower)} and ${quoted(upper)}. Use null for no bound.`,
  );
}

export function normaliseFutility(
  futility: Futility,
  design: { efficacy: Efficacy; looks: number; sides: Sides; scale: EffectScale },
): Futility {
  const { efficacy, looks, sides, scale } = design;
  const partners = futilityShapeOf(futility)?.pairsWith;
  if (partners && !partners.includes(efficacy.family)) {
    throw invalid(
      '/futility/family',
      `${futility.family} futility shares the efficacy bound's constant, so it pairs with ${partners.join(', ')} efficacy, not ${efficacy.family}. With ${efficacy.family}, futility can be fixed or a spending family: ${spendingFamilyNames(', ')}.`,
    );
  }
  const bound = normaliseBound(futility, looks, '/futility');
  if (bound.family === 'fixed') return normaliseFixed(bound, looks, sides, scale);
  return bound.family === 'shape' ? { ...bound, z: completeShape(bound.z, efficacy, looks) } : bound;
}

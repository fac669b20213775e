import type { Efficacy, Futility } from '../../../schemas/design/families.ts';
import type { EffectScale, Endpoint } from '../../endpoints/endpoint.ts';
import { last } from '../../numerics/arrays.ts';
import { invalid, noAnswer, quoted } from '../../refusal.ts';
import type { Sides } from '../../sequential/boundary.ts';
import { checkLength, normaliseBound } from './check-families.ts';
import { efficacyShapeOf, futilityShapeOf, spendingFamilyNames } from './families.ts';
import { type FixedFutility, restsOnLaterBounds } from './fixed-futility.ts';

/** Binding thresholds on conditional power cost the cube of the number of looks. */
const MOST_BINDING_POWER_LOOKS = 40;

function checkThreshold(futility: FixedFutility, k: number, sides: Sides, scale: EffectScale): void {
  const value = futility.values[k];
  if (value === null) return;
  const refuse = (wanted: string): Error =>
    invalid(
      `/futility/values/${k}`,
      `values has ${value} at look ${k + 1}, but ${wanted}. Use null for no bound.`,
    );
  const chance = futility.scale === 'p' || restsOnLaterBounds(futility);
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
      `scale is ${futility.scale}, which has a direction, but with sides: 2 futility is an inner wedge. Use z or p; or give sides: 1, to the design or to futility alone.`,
    );
  }
  if (futility.assuming && futility.scale !== 'conditional-power') {
    throw invalid('/futility/assuming', 'assuming applies only with scale: conditional-power. Leave it out.');
  }
  if (futility.binding && restsOnLaterBounds(futility) && looks > MOST_BINDING_POWER_LOOKS) {
    throw noAnswer(
      '/looks',
      `There are ${looks} looks, but binding thresholds on conditional or predictive power take at most ${MOST_BINDING_POWER_LOOKS}. Take fewer looks, or make them non-binding.`,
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
export function checkEffectThresholds(futility: Futility | undefined, endpoint: Endpoint): void {
  if (futility?.family !== 'fixed' || futility.scale !== 'effect') return;
  const { effectRange, scale } = endpoint;
  const { lower, upper } = effectRange;
  const k = futility.values.findIndex((value) => value !== null && !(value > lower && value < upper));
  if (k < 0) return;
  throw invalid(
    `/futility/values/${k}`,
    `values has ${futility.values[k]} at look ${k + 1}, but here a ${scale.name} lies between ${quoted(lower)} and ${quoted(upper)}. Use null for no bound.`,
  );
}

/** `sides` is kept only where it differs from the design's. */
function normaliseSides(futility: Futility, sides: Sides): Futility {
  if ((futility.sides ?? sides) === sides) return { ...futility, sides: undefined };
  if (sides === 1) {
    throw invalid('/futility/sides', 'sides is 2, but a one-sided design has no inner wedge. Leave it out.');
  }
  if (!futility.binding) return futility;
  throw invalid(
    '/futility/binding',
    'A futility bound in one direction cannot bind in a two-sided design, since the two tails would no longer spend alike. Make it non-binding, or give the design sides: 1 and half the alpha.',
  );
}

function normaliseTotal(futility: Futility, alpha: number): Futility {
  if (!('total' in futility) || futility.total === undefined) return futility;
  if (futility.under !== 'null') {
    throw invalid(
      '/futility/total',
      'total needs under: null. Under the alternative the total is β, which power sets.',
    );
  }
  if (Math.abs(futility.total + alpha - 1) < 1e-12) return { ...futility, total: undefined };
  if (futility.total < 1 - alpha) return futility;
  throw invalid(
    '/futility/total',
    `total is ${futility.total}, but with alpha at ${alpha} it can be at most ${quoted(1 - alpha)}.`,
  );
}

export function normaliseFutility(
  futility: Futility,
  design: { efficacy: Efficacy; looks: number; alpha: number; sides: Sides; scale: EffectScale },
): Futility {
  const { efficacy, looks, sides, scale } = design;
  const partners = futilityShapeOf(futility)?.pairsWith;
  if (partners && !partners.includes(efficacy.family)) {
    throw invalid(
      '/futility/family',
      `${futility.family} futility shares the efficacy bound's constant, so it pairs with ${partners.join(', ')} efficacy, not ${efficacy.family}. With ${efficacy.family}, futility can be fixed or a spending family: ${spendingFamilyNames(', ')}.`,
    );
  }
  const bound = normaliseBound(
    normaliseTotal(normaliseSides(futility, sides), design.alpha),
    looks,
    '/futility',
  );
  if (bound.family === 'fixed') return normaliseFixed(bound, looks, bound.sides ?? sides, scale);
  return bound.family === 'shape' ? { ...bound, z: completeShape(bound.z, efficacy, looks) } : bound;
}

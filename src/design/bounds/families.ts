// The table of boundary families. A family spends error or has a shape; nothing else knows its formula.

import type { SequentialSpec } from '../../../schemas/design/design.ts';
import type { Efficacy, Futility } from '../../../schemas/design/families.ts';
import { last } from '../../numerics/arrays.ts';
import {
  exponentialSpending,
  hwangShihDeCaniSpending,
  interpolatedSpending,
  obrienFlemingSpending,
  pocockSpending,
  powerSpending,
  type Spending,
  twoPointSpending,
  xiGalloSpending,
} from '../../sequential/spending.ts';

export type AnyBound = SequentialSpec['efficacy'] | NonNullable<SequentialSpec['futility']>;

type SpendingFamily =
  | 'lan-demets-obrien-fleming'
  | 'lan-demets-pocock'
  | 'kim-demets'
  | 'hwang-shih-decani'
  | 'custom-spending'
  | 'exponential'
  | 'xi-gallo'
  | 'two-point';

/** `planned` is the design's looks, on which a table of shares is laid. */
type SpendingMaker<Family> = (bound: AnyBound & { family: Family }, planned: readonly number[]) => Spending;

const SPENDING: { [Family in SpendingFamily]: SpendingMaker<Family> } = {
  'lan-demets-obrien-fleming': () => obrienFlemingSpending,
  'lan-demets-pocock': () => pocockSpending,
  'kim-demets': ({ rho }) => powerSpending(rho),
  'hwang-shih-decani': ({ gamma }) => hwangShihDeCaniSpending(gamma),
  'custom-spending': ({ cumulative }, planned) => interpolatedSpending(planned, cumulative),
  exponential: ({ nu }) => exponentialSpending(nu),
  'xi-gallo': ({ method, gamma }) => xiGalloSpending(method, gamma),
  'two-point': ({ distribution, points }) => twoPointSpending(distribution, points),
};

/** The spending families, for a message. `beforeLast` stands before the last of them. */
export function spendingFamilyNames(beforeLast = ' or '): string {
  const names = Object.keys(SPENDING);
  return `${names.slice(0, -1).join(', ')}${beforeLast}${last(names)}`;
}

/** The spending function of an efficacy or futility family; undefined for a classical one. */
export function spendingOf(bound: AnyBound, planned: readonly number[]): Spending | undefined {
  const makers: Partial<Record<AnyBound['family'], SpendingMaker<never>>> = SPENDING;
  return makers[bound.family]?.(bound as never, planned);
}

/** A classical efficacy bound at look k, for the constant C that is then chosen to give α. */
export type EfficacyShape = (constant: number, fraction: number, k: number) => number;

export function wangTsiatis(delta: number): EfficacyShape {
  return (constant, fraction) => constant * fraction ** (delta - 0.5);
}

export function efficacyShapeOf(bound: Efficacy): EfficacyShape | undefined {
  switch (bound.family) {
    case 'obrien-fleming':
      return wangTsiatis(0);
    case 'pocock':
      return wangTsiatis(0.5);
    case 'wang-tsiatis':
      return wangTsiatis(bound.delta);
    case 'triangular':
      return (constant, fraction) => (constant * (1 + fraction)) / Math.sqrt(fraction);
    case 'haybittle-peto':
      return (constant, fraction) => (fraction < 1 ? bound.z : constant);
    case 'fixed':
      return (constant, fraction, k) => (fraction < 1 ? (bound.values[k] ?? Infinity) : constant);
    case 'shape':
      return (constant, _, k) => constant * bound.z[k];
    default:
      return undefined;
  }
}

/** The field that states a family's interim bounds, if they do not move with α. */
export function statedInterimField({ family }: SequentialSpec['efficacy']): 'z' | 'values' | undefined {
  if (family === 'haybittle-peto') return 'z';
  return family === 'fixed' ? 'values' : undefined;
}

/** The z of interim look index k, whenever it falls. */
export type StatedBounds = (k: number) => number;

export function statedInterimBounds(bound: SequentialSpec['efficacy']): StatedBounds | undefined {
  if (bound.family === 'haybittle-peto') return () => bound.z;
  return bound.family === 'fixed' ? (k) => bound.values[k] ?? Infinity : undefined;
}

/** A classical futility bound that shares the efficacy bound's constant. */
export interface FutilityShape {
  /** The efficacy families whose constant it can share. */
  pairsWith: readonly Efficacy['family'][];
  usesDrift: boolean;
  z(constant: number, fraction: number, k: number, drift: number): number;
}

export function pampallonaTsiatis(delta: number): FutilityShape['z'] {
  return (constant, fraction, _, drift) =>
    drift * Math.sqrt(fraction) - (drift - constant) * fraction ** (delta - 0.5);
}

const POWER_SHAPES = ['wang-tsiatis', 'obrien-fleming', 'pocock'] as const;

export function futilityShapeOf(bound: Futility): FutilityShape | undefined {
  switch (bound.family) {
    case 'pampallona-tsiatis':
      return {
        pairsWith: POWER_SHAPES,
        usesDrift: true,
        z: pampallonaTsiatis(bound.delta),
      };
    case 'triangular':
      return {
        pairsWith: ['triangular'],
        usesDrift: false,
        z: (constant, fraction) => (constant * (3 * fraction - 1)) / Math.sqrt(fraction),
      };
    case 'shape':
      return {
        pairsWith: ['shape', 'triangular', ...POWER_SHAPES],
        usesDrift: false,
        z: (constant, _, k) => constant * bound.z[k],
      };
    default:
      return undefined;
  }
}

export function spendsUnderNull(futility: SequentialSpec['futility']): boolean {
  return futility !== undefined && 'under' in futility && futility.under === 'null';
}

/** The error that a spending futility bound has to spend. */
export function futilityError({ futility, alpha, power }: SequentialSpec): number {
  if (!spendsUnderNull(futility)) return 1 - power;
  return (futility && 'total' in futility ? futility.total : undefined) ?? 1 - alpha;
}

/** 1 where a two-sided design has a futility bound in one direction, as a `Boundary` takes it. */
export function futilitySidesOf({ futility }: Pick<SequentialSpec, 'futility'>): 1 | undefined {
  return futility && 'sides' in futility && futility.sides === 1 ? 1 : undefined;
}

export function skips(bound: AnyBound, k: number): boolean {
  return bound.skipLooks?.includes(k + 1) ?? false;
}

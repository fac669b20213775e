// The boundary tables of a design or of a running trial: one for each bound, so that each fits a page.

import type { Bound } from '../../schemas/design/design.ts';
import type { Margins } from '../../schemas/design/endpoints.ts';
import type { EffectScale, Endpoint } from '../endpoints/endpoint.ts';
import { type Column, column, type Table } from './document.ts';
import { amount, chance, count, effectWriter, percent, pValue, zValue } from './figures.ts';
import { capitalised, sentences, sidedness } from './words.ts';

export type ShownBound = Pick<Bound, 'z' | 'p' | 'effect'> & Partial<Bound>;

export interface ShownLook {
  look: number;
  fraction: number;
  information?: number;
  sampleSize?: number;
  events?: number;
  time?: number;
  /** When a planned look is expected. */
  expected?: { time: number; unit?: string };
  averageHazardRatio?: number;
  efficacy: ShownBound | null;
  futility: ShownBound | null;
  harm?: ShownBound | null;
  equivalent?: Margins | null;
  spendingTime?: number;
  /** The decision analysis of a design for a delayed response. */
  withPipeline?: Pick<ShownLook, 'fraction' | 'information' | 'sampleSize' | 'events'>;
  decisionZ?: number | null;
  decisionP?: number | null;
  decisionEffect?: number | null;
  rejectNull?: number;
  rejectAlternative?: number;
}

export const SIDES = ['efficacy', 'futility', 'harm'] as const;
export type Side = (typeof SIDES)[number];

/** What it takes to read a design's bounds. */
export interface BoundDisplay {
  endpoint: Endpoint;
  sides: number;
  /** The number of treatments, where there are several. */
  arms?: number;
  /** The margins, where each has a test of its own. `endpoint` is then that of the nearer. */
  equivalence?: Margins;
  /** What crossing each bound leads to, where it is not simply to reject and to stop. */
  actions?: Record<Exclude<Side, 'harm'>, string>;
  /** `sides` is 1 where the bound of a two-sided design applies to z, not to |z|. */
  futility?: { binding: boolean; underNull: boolean; sides?: 1 };
}

/** The estimate that would just reach a two-sided bound in the other tail. For rates it is no mirror image. */
export function otherTailEffect(
  endpoint: Endpoint,
  look: ShownLook,
  { z, effect }: ShownBound,
): number | null {
  const { scale, singleDrift } = endpoint;
  if (!singleDrift || look.information === undefined) {
    return effect === null ? null : scale.toEffect(-scale.toTheta(effect));
  }
  const size = endpoint.sizeAt(look.information);
  return endpoint.effectAtZ(-z, size, size / look.fraction);
}

/** "Hazard ratio" on two lines. */
export function effectHeading({ name }: EffectScale): string {
  return capitalised(name).replace(' ', '\n');
}

export function sizeColumns(looks: readonly Omit<ShownLook, Side>[], { unit }: Endpoint): Column[] {
  const spentApart = looks.some(({ fraction, spendingTime = fraction }) => {
    return spendingTime < 1 && Math.abs(spendingTime - fraction) > 1e-9;
  });
  return [
    ...column('Look', looks, (look) => look.look),
    ...column('Info.\nfraction', looks, (look) => look.fraction, percent),
    ...column('Spending\ntime', spentApart ? looks : [], (look) => look.spendingTime, percent),
    ...column('Information', unit === 'information' ? looks : [], (look) => look.information, amount),
    ...(unit === 'events'
      ? column('Events', looks, (look) => look.events, count)
      : column('Subjects', looks, (look) => look.sampleSize, count)),
    ...column(
      `Expected\n${looks[0]?.expected?.unit?.slice(0, -1) ?? 'time'}`,
      looks,
      (look) => look.expected?.time,
      amount,
    ),
  ];
}

export function errorName(side: Side, { futility }: BoundDisplay): string {
  if (side === 'harm') return 'Harm α';
  return side === 'efficacy' ? 'α' : futility?.underNull ? '1 − α' : 'β';
}

/** 2 where the bound applies to |z|. */
export function tailsOf(side: Side, { sides, futility }: Pick<BoundDisplay, 'sides' | 'futility'>): number {
  return side === 'futility' ? (futility?.sides ?? sides) : sides;
}

function captionOf(side: Side, display: BoundDisplay): string {
  const { futility, actions } = display;
  const z = tailsOf(side, display) === 2 ? '|z|' : 'z';
  if (side === 'harm') return 'Harm (non-binding): stop if z ≤ the bound';
  if (side === 'efficacy') return `Efficacy: ${actions?.efficacy ?? 'reject H₀'} if ${z} ≥ the bound`;
  return `Futility (${futility?.binding ? 'binding' : 'non-binding'}): ${actions?.futility ?? 'stop'} if ${z} ≤ the bound`;
}

function boundColumns(side: Side, looks: readonly ShownLook[], display: BoundDisplay): Column[] {
  const { scale } = display.endpoint;
  const effect = effectWriter(scale);
  const of = (heading: string, field: keyof Bound, written: (value: number) => string): Column[] =>
    column(heading, looks, (look) => look[side]?.[field], written);
  const rangeOf = (range?: Margins | null): string =>
    range ? `${effect(range.lower)} to ${effect(range.upper)}` : 'none';
  const otherTail = (look: ShownLook): number | null =>
    look[side] ? otherTailEffect(display.endpoint, look, look[side]) : null;
  return [
    ...of('z', 'z', zValue),
    ...of('Nominal\np', 'p', pValue),
    ...(display.equivalence
      ? column('Both rejected by\nestimates of', looks, (look) => rangeOf(look.equivalent))
      : of(effectHeading(scale), 'effect', effect)),
    ...(tailsOf(side, display) === 2 ? column('Other\ntail', looks, otherTail, effect) : []),
    ...of(`${errorName(side, display)}\nspent`, 'spent', pValue),
    ...of('Stop\nunder H₀', 'stopNull', chance),
    ...of('Stop\nunder H₁', 'stopAlternative', chance),
  ];
}

/** `note` is added to the key below the last table. */
export function boundTables(looks: readonly ShownLook[], display: BoundDisplay, note?: string): Table[] {
  const sides = SIDES.filter((side) => looks.some((look) => look[side]));
  const sizes = sizeColumns(looks, display.endpoint);
  if (sides.length === 0) return [{ caption: 'No bound applies at these looks', columns: sizes }];
  const key = sentences(
    `p is ${sidedness(display.sides)}${display.futility?.sides ? ', but one-sided for futility' : ''}. ${display.equivalence ? 'The estimates are those that would reject both margins at that look' : `The ${display.endpoint.scale.name} is the estimate that would just reach the bound`} if ${display.endpoint.smallSizeAt ? 'the control rate' : 'its variance'} were as planned.`,
    'Error spent is cumulative. Stop is the chance of first stopping there, with every bound obeyed, under the null (H₀) and the design effect (H₁).',
    note,
  );
  return sides.map((side, i) => ({
    caption: captionOf(side, display),
    columns: [...sizes, ...boundColumns(side, looks, display)],
    note: i === sides.length - 1 ? key : undefined,
  }));
}

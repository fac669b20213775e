// The axes that plots of one design, or of several, are drawn on.
import { noAnswer } from '../../refusal.ts';
import type { BoundDisplay, ShownLook } from '../bound-tables.ts';
import type { DesignView } from '../designs/view.ts';
import { effectWriter, pValue, zValue } from '../figures.ts';
import { effectName } from '../prose/endpoints.ts';
import { familyWords } from '../prose/families.ts';
import { capitalised, sidedness } from '../words.ts';
import type { Axis } from './chart.ts';

export function allAlike<Item>(items: readonly Item[], aspect: (item: Item) => unknown): boolean {
  return new Set(items.map(aspect)).size === 1;
}

export function letterOf(index: number): string {
  return String.fromCharCode(65 + index);
}

/** "A: Pocock, 3 looks". */
export function legendName({ design, bounds }: DesignView, index: number): string {
  const { length } = design.looks;
  const futility = bounds.futility ? ' with futility' : '';
  const kind =
    length === 1 ? 'one look' : `${familyWords(bounds.efficacy).short}${futility}, ${length} looks`;
  return `${letterOf(index)}: ${kind} (${design.id.slice(0, 6)})`;
}

export function effectLabel({ design, display }: DesignView): string {
  return capitalised(effectName(design.spec.endpoint, display.endpoint.scale));
}

export type Sized = Omit<ShownLook, 'efficacy' | 'futility'>;

export interface Progress {
  label: string;
  percent?: boolean;
  at(look: Sized): number;
}

const UNIT_LABELS = { information: 'Information', sampleSize: 'Subjects analysed', events: 'Events' };

/** The endpoint's own unit, or the information fraction for designs that share none. */
export function progressOf(views: readonly DesignView[], looks: readonly Sized[] = []): Progress {
  const { unit } = views[0].display.endpoint;
  const shared = allAlike(views, (view) => view.display.endpoint.unit);
  // Sizes that come partly from counts and partly from information need not grow.
  return shared && looks.every((look, k) => (look[unit] ?? 0) > (looks[k - 1]?.[unit] ?? 0))
    ? { label: UNIT_LABELS[unit], at: (look) => look[unit] ?? 0 }
    : { label: 'Information fraction', percent: true, at: (look) => look.fraction };
}

export function progressAxis({ label, percent }: Progress, furthest: number): Axis {
  return { label, percent, domain: [0, 1.05 * furthest] };
}

interface Statistic {
  z: number;
  p: number;
  effect: number | null;
}

/** A scale for bounds. A position on it rises with the evidence of benefit, and is linear along the axis. */
export interface BoundScale {
  label: string;
  log: boolean;
  /** Whether a two-sided bound has an image in the other tail. */
  signed: boolean;
  /** NaN where a bound has no value on this scale. */
  position(statistic: Statistic): number;
  /** The value on the axis. */
  value(position: number): number;
  written(value: number): string;
  /** How far a position may lie from that of the last bound and still be on the plot. */
  reach(lastBound: number): number;
}

export type BoundScaleName = keyof Statistic;

function pScale({ sides }: BoundDisplay): BoundScale {
  return {
    label: `Nominal p-value (${sidedness(sides)})`,
    log: true,
    signed: false,
    position: ({ p }) => -Math.log10(Math.max(p, 1e-300)),
    value: (position) => 10 ** -position,
    written: pValue,
    reach: () => 5.5,
  };
}

function effectScale(view: DesignView): BoundScale {
  const { scale, componentsAt } = view.display.endpoint;
  if (componentsAt)
    throw noAnswer(
      '/scale',
      'scale is effect, but with max-combo no one estimate belongs to a bound. Use z or p.',
    );
  const furthest = scale.ratio ? 40 : Number.MAX_VALUE;
  return {
    label: `Estimated ${effectLabel(view).toLowerCase()}`,
    log: scale.ratio,
    signed: true,
    position: ({ effect }) =>
      effect === null ? Number.NaN : Math.max(-furthest, Math.min(furthest, scale.toTheta(effect))),
    value: scale.toEffect,
    written: effectWriter(scale),
    reach: (lastBound) => 4.5 * Math.max(Math.abs(lastBound), scale.toTheta(scale.designEffect) / 10),
  };
}

const Z_SCALE: BoundScale = {
  label: 'z statistic (positive favours treatment)',
  log: false,
  signed: true,
  position: ({ z }) => z,
  value: (position) => position,
  written: zValue,
  reach: () => 3.5,
};

export function boundScale(name: BoundScaleName, views: readonly DesignView[]): BoundScale {
  const equivalence = views.some(({ display }) => display.equivalence);
  if (name === 'z') return equivalence ? { ...Z_SCALE, label: 'z statistic against a margin' } : Z_SCALE;
  if (equivalence && name === 'effect') {
    throw noAnswer(
      '/scale',
      'scale is effect, but an equivalence design has a bound near each margin. Use scale=z; its table has the estimates.',
    );
  }
  const meaning = ({ display }: DesignView): unknown => {
    const { scale } = display.endpoint;
    return name === 'p' ? display.sides : `${scale.name} ${scale.direction} ${scale.nullEffect}`;
  };
  if (allAlike(views, meaning)) return name === 'p' ? pScale(views[0].display) : effectScale(views[0]);
  const differing = name === 'p' ? 'sides' : 'the kind of effect, its direction or its null';
  throw noAnswer('/scale', `scale is ${name}, but these designs differ in ${differing}. Use scale=z.`);
}

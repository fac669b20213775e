// Bounds as curves of positions, and the part of the scale that a plot of them shows.
import {
  type BoundDisplay,
  otherTailEffect,
  type ShownLook,
  SIDES,
  type Side,
  tailsOf,
} from '../bound-tables.ts';
import type { BoundScale, Progress } from './axes.ts';
import { type Axis, extent, type Label, type Point } from './chart.ts';

/** One bound in one tail: a position at each look, or a gap. */
export interface Curve {
  side: Side;
  /** −1 in the other tail of a two-sided design. */
  tail: 1 | -1;
  points: (Point | undefined)[];
}

export function curvesOf(
  looks: readonly ShownLook[],
  display: BoundDisplay,
  scale: BoundScale,
  progress: Progress,
): Curve[] {
  const tails = (side: Side): Curve['tail'][] =>
    tailsOf(side, display) === 2 && scale.signed ? [1, -1] : [1];
  return SIDES.filter((side) => looks.some((look) => look[side])).flatMap((side) =>
    tails(side).map((tail) => ({
      side,
      tail,
      points: looks.map((look) => {
        const bound = look[side];
        if (!bound) return undefined;
        const effect = tail > 0 ? bound.effect : otherTailEffect(display.endpoint, look, bound);
        const y = scale.position({ z: tail * bound.z, p: bound.p, effect });
        return Number.isNaN(y) ? undefined : { x: progress.at(look), y };
      }),
    })),
  );
}

export function present(points: Curve['points']): Point[] {
  return points.filter((point) => point !== undefined);
}

/** The positions shown. An extreme early bound is left outside, so that it does not flatten the rest. */
export class BoundFrame {
  readonly scale: BoundScale;
  readonly low: number;
  readonly high: number;

  /** `observed` positions are always inside. */
  constructor(scale: BoundScale, curves: readonly Curve[], observed: readonly number[] = []) {
    const near = curves.flatMap(({ points }) => {
      const positions = present(points).map(({ y }) => y);
      const final = positions[positions.length - 1];
      return positions.filter((position) => Math.abs(position - final) <= scale.reach(final));
    });
    const [least, most] = extent([0, ...near, ...observed]);
    const span = most - least || 1;
    this.scale = scale;
    this.high = most + 0.16 * span;
    // A p-value ends at 1.
    this.low = scale.signed ? least - 0.16 * span : 0;
  }

  get axis(): Axis {
    const { label, log, value } = this.scale;
    return { label, log, domain: extent([value(this.low), value(this.high)]) };
  }

  /** Whether a point is far enough inside to have its label beside it. */
  holds({ y }: Point): boolean {
    const room = 0.07 * (this.high - this.low);
    return y <= this.high - room && (y >= this.low + room || !this.scale.signed);
  }

  /** In the units of the axis. A far point keeps its direction, within what a drawing can hold. */
  shown = ({ x, y }: Point): Point => {
    const far = 3 * (this.high - this.low);
    return { x, y: this.scale.value(Math.max(this.low - far, Math.min(this.high + far, y))) };
  };

  written({ y }: Point): string {
    return this.scale.written(this.scale.value(y));
  }

  /** A label `pixels` from a point towards benefit, which is down the page for a p-value or a falling effect. */
  label(point: Point, text: string, pixels: number, rest: Partial<Label> = {}): Label {
    const dy = this.rises ? -pixels : pixels;
    return { ...this.shown(point), text, anchor: 'middle', dx: 0, dy, ...rest };
  }

  /** The value of a point outside, written at the edge where it left. */
  offScale(point: Point, row = 0, name = ''): Label {
    const beyond = point.y > (this.low + this.high) / 2;
    const text = `${beyond === this.rises ? '↑' : '↓'} ${name}${this.written(point)}`;
    const pixels = 9 + 13 * row;
    const edge = { x: point.x, y: beyond ? this.high : this.low };
    return this.label(edge, text, beyond ? -pixels : pixels, { anchor: 'start', dx: 3 });
  }

  private get rises(): boolean {
    return this.scale.value(this.high) > this.scale.value(this.low);
  }
}

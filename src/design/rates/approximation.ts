// Whether the normal approximation, on which a design for rates rests, is good enough. Single looks are summed
// exactly, which is cheap. Only if they raise a doubt is the whole trial summed.
import type { Warning } from '../../../schemas/common.ts';
import type { Rounded } from '../../../schemas/design/design.ts';
import type { Endpoint } from '../../endpoints/endpoint.ts';
import { sliceLooks } from '../../sequential/boundary.ts';
import { crossing, rejections } from '../../sequential/crossing.ts';
import { type MonitoredDesign, plannedBoundary } from '../stored.ts';
import { enumerateCrossing, enumerationWork } from './enumerate.ts';
import { armsOf } from './exact.ts';

/** A figure of the design beside its exact value. */
export interface Discrepancy {
  kind: 'alpha' | 'power' | 'stop';
  /** "the power". */
  what: string;
  stated: number;
  exact: number;
}

/** Beyond these a difference is material. Those of α are shares of it, and too high matters more than too low. */
const TOLERATED = { alphaAbove: 0.15, alphaBelow: 0.3, power: 0.02, stop: 0.03 };

/** Single looks raise a doubt at this share of a material difference. */
const DOUBT = 0.6;

/** Multiplications for one look alone, and for the whole trial: about 3 ms and 100 ms. */
const SCREEN_WORK = 3e6;
export const CHECK_WORK = 1e8;
export const CHECK_NEGLIGIBLE = 1e-7;

/** 1 or more is material. */
export function severity({ kind, stated, exact }: Omit<Discrepancy, 'what'>): number {
  if (kind !== 'alpha') return Math.abs(exact - stated) / TOLERATED[kind];
  return Math.abs(exact / stated - 1) / (exact > stated ? TOLERATED.alphaAbove : TOLERATED.alphaBelow);
}

type Design = MonitoredDesign & { rounded?: Pick<Rounded, 'looks'> };

/** The first look with a bound and the last look, each as if it were the only one. Large looks need no check. */
function singleLooks(design: Design, endpoint: Endpoint): Discrepancy[] {
  const {
    binomial: model,
    scale,
    informationOfArms = ({ treatment }) => endpoint.informationAt(treatment),
  } = endpoint;
  if (!model || !design.rounded) return [];
  const sizes = armsOf(design.rounded);
  const boundary = plannedBoundary(design);
  const final = sizes.length - 1;
  const first = design.looks.findIndex((look) => look.efficacy || look.futility);
  return [...new Set([first, final])].flatMap((k) =>
    [scale.nullEffect, scale.designEffect].flatMap((effect): Discrepancy[] => {
      const trial = { model, sizes: [sizes[k]], rates: model.ratesAt(effect), negligible: CHECK_NEGLIGIBLE };
      if (k < 0 || enumerationWork(trial) > SCREEN_WORK) return [];
      const look = {
        ...sliceLooks(boundary, k, k + 1),
        information: [informationOfArms(sizes[k]) / design.information.max],
      };
      const underNull = effect === scale.nullEffect;
      const [stated, exact] = [crossing(look, underNull ? 0 : design.drift), enumerateCrossing(trial, look)];
      const chance = (side: string): string =>
        `the chance under the ${underNull ? 'null' : 'design effect'} that one comparison is past the ${side} bound at look ${k + 1}`;
      const efficacy = {
        what: chance('efficacy'),
        stated: rejections(stated)[0],
        exact: rejections(exact)[0],
      };
      const futility = { what: chance('futility'), stated: stated.futility[0], exact: exact.futility[0] };
      if (k === final) return [{ kind: underNull ? 'alpha' : 'power', ...efficacy }];
      // An early tail counts as a type I error where it holds a good part of α.
      const kind = underNull && efficacy.stated > 0.1 * design.spec.alpha ? 'alpha' : 'stop';
      return [
        { kind, ...efficacy },
        { kind: 'stop', ...futility },
      ];
    }),
  );
}

/** `whole` gives the figures of the whole trial, or nothing if that is too much work. */
export function materialDiscrepancies(
  design: Design,
  endpoint: Endpoint,
  whole: () => Discrepancy[] | undefined,
): Discrepancy[] {
  const screened = singleLooks(design, endpoint);
  if (!screened.some((found) => severity(found) >= DOUBT)) return [];
  return (whole() ?? screened).filter((found) => severity(found) >= 1);
}

/** The chances of stopping at the interim looks, by bound, beside those that the design states. */
export function stopDiscrepancies(
  looks: MonitoredDesign['looks'],
  field: 'stopNull' | 'stopAlternative',
  exact: Record<'efficacy' | 'futility', readonly number[]>,
): Discrepancy[] {
  const under = field === 'stopNull' ? 'null' : 'design effect';
  return looks.slice(0, -1).flatMap((look, k) =>
    (['efficacy', 'futility'] as const).map((side) => ({
      kind: 'stop',
      what: `the chance of stopping for ${side} at look ${k + 1} under the ${under}`,
      stated: look[side]?.[field] ?? 0,
      exact: exact[side][k],
    })),
  );
}

/** Names the worst of each kind. `remedy` says where the exact figures are. */
export function poorApproximationWarnings(found: readonly Discrepancy[], remedy: string): Warning[] {
  const worst = (['alpha', 'power', 'stop'] as const).flatMap((kind) =>
    found
      .filter((one) => one.kind === kind)
      .sort((a, b) => severity(b) - severity(a))
      .slice(0, 1),
  );
  if (worst.length === 0) return [];
  const figures = worst.map(
    ({ what, stated, exact }) => `${what} is ${exact.toPrecision(3)}, not ${stated.toPrecision(3)}`,
  );
  const message = `The normal approximation is poor for these rates and arms. Summed over the binomial outcomes at the rounded sizes, ${figures.join('; ')}. ${remedy}`;
  return [{ code: 'approximation-poor', message }];
}

export const SEE_EXACT = 'Ask for the operating characteristics with method: exact for the rest.';

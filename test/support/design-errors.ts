// How far a design is from what it claims, by the slow integrator and the textbook spending formulas.
import erfcinv from '@stdlib/math-base-special-erfcinv';
import { column } from './close.ts';
import { normalTail, slowCrossing, total } from './slow-integrator.ts';

/** The error spent by time t; undefined for a classical family. */
export function textbookSpend({ family, rho, gamma }, error: number, t: number) {
  if (family === 'lan-demets-obrien-fleming')
    return 2 * normalTail((Math.SQRT2 * erfcinv(error)) / Math.sqrt(t));
  if (family === 'lan-demets-pocock') return error * Math.log(1 + (Math.E - 1) * t);
  if (family === 'kim-demets') return error * t ** rho;
  if (family === 'hwang-shih-decani')
    return error * (gamma ? Math.expm1(-gamma * t) / Math.expm1(-gamma) : t);
  return undefined;
}

export function boundsOf(answer, sides: number) {
  const information = answer.looks.map((look) => look.fraction);
  return { sides, information, efficacy: column(answer, 'efficacy'), futility: column(answer, 'futility') };
}

/** The largest distance from a bound to the one that spends as its formula says: Δchance / density. */
export function boundError(family, error: number, times: number[], bounds, chances: number[], densityAt) {
  const spent = (k: number) => (k < 0 ? 0 : textbookSpend(family, error, times[k]));
  if (spent(0) === undefined) return 0;
  const distances = bounds.map((z, k) =>
    z === null ? 0 : Math.abs(chances[k] - (spent(k) - spent(k - 1))) / densityAt(k, z),
  );
  return Math.max(0, ...distances);
}

/** Absolute errors in α, in power, in any stopping chance and in any bound. */
export function designErrors(design, reach = 9) {
  const { spec, drift } = design;
  const both = boundsOf(design, spec.sides);
  const deepest = Math.max(...both.efficacy.filter((z) => z !== null), 0);
  const alone = spec.futility?.binding ? both : { ...both, futility: undefined };
  const underNull = slowCrossing(alone, 0, Math.hypot(reach, deepest));
  const firstFutility = both.futility.findIndex((z) => z !== null);
  const below =
    firstFutility < 0 ? 0 : drift * Math.sqrt(spec.looks[firstFutility]) - both.futility[firstFutility];
  const underEffect = slowCrossing(both, drift, Math.hypot(reach, below));
  const stops = (side: 'efficacy' | 'futility', chances: number[]) =>
    column(design, side, 'stopAlternative').map((chance, k) => Math.abs((chance ?? 0) - chances[k]));
  const rejections = underEffect.benefit.map((chance, k) => chance + underEffect.harm[k]);
  const bothEdges = (k: number, z: number) =>
    underEffect.densityAt(k, z) + (spec.sides === 2 ? underEffect.densityAt(k, -z) : 0);
  const interimFutility = both.futility.slice(0, -1);
  return {
    alpha: Math.abs(total(underNull.benefit) + total(underNull.harm) - spec.alpha),
    power: Math.abs(total(underEffect.benefit) - spec.power),
    stopping: Math.max(...stops('efficacy', rejections), ...stops('futility', underEffect.futility)),
    bound: Math.max(
      boundError(
        spec.efficacy,
        spec.alpha / spec.sides,
        spec.looks,
        both.efficacy,
        underNull.benefit,
        underNull.densityAt,
      ),
      boundError(
        spec.futility ?? {},
        1 - spec.power,
        spec.looks,
        interimFutility,
        underEffect.futility,
        bothEdges,
      ),
    ),
  };
}

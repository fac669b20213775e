// The bias b(θ) of the maximum likelihood estimate, and that of Whitehead's θ̂ − b(θ̂) (Jennison 2022, 2.3 and 4.3).
import type { Adaptation, BiasCurve, BiasRequest } from '../../../schemas/adaptive/bias.ts';
import type { SequentialDesign } from '../../../schemas/design/design.ts';
import { biasAt } from '../../analysis/inference/bias.ts';
import { curveEffects } from '../../design/planning/characteristics.ts';
import { plannedBoundary, scalesOf } from '../../design/stored.ts';
import { increments } from '../../numerics/arrays.ts';
import { invalid, noAnswer } from '../../refusal.ts';
import { checkOneSided } from '../redesign/remaining.ts';
import { visitEndings } from './endings.ts';

/** The work grows with the looks and with how close they lie, and an adaptation multiplies it by the nodes of its zones. */
const LIMITS = { plain: { looks: 20, gap: 0.02 }, adapted: { looks: 6, gap: 0.1 } };

/** Beyond this drift every trial stops at its first chance. */
const LARGEST_DRIFT = 100;

const POINTS = 6;

/** f from a table that is filled as it is needed, by Lagrange's formula on the nearest six points. */
function tabulated(f: (x: number) => number, step: number): (x: number) => number {
  const known = new Map<number, number>();
  return (x) => {
    const first = Math.floor(x / step) - POINTS / 2 + 1;
    const offset = x / step - first;
    let total = 0;
    for (let i = 0; i < POINTS; i++) {
      let term = known.get(first + i);
      if (term === undefined) {
        term = f((first + i) * step);
        known.set(first + i, term);
      }
      for (let j = 0; j < POINTS; j++) if (j !== i) term *= (offset - j) / (i - j);
      total += term;
    }
    return total;
  };
}

function checkWork(fractions: readonly number[], adaptation?: Adaptation): void {
  const { looks, gap } = LIMITS[adaptation ? 'adapted' : 'plain'];
  if (fractions.length <= looks && Math.min(...increments(fractions)) >= gap - 1e-9) return;
  throw noAnswer(
    adaptation ? '/adaptation' : '',
    `The bias ${adaptation ? 'after an adaptation ' : ''}is integrated for up to ${looks} looks, each adding at least ${gap} of the information. For this design, read bias from a simulation.`,
  );
}

function checkAdaptation({ look, zones }: Adaptation, looks: number): void {
  if (look >= looks)
    throw invalid('/adaptation/look', `look is ${look}, but the design has ${looks - 1} interim looks.`);
  const odd = zones.findIndex(({ from, to }, i) => from >= to || (i > 0 && from < zones[i - 1].to));
  if (odd >= 0)
    throw invalid(
      `/adaptation/zones/${odd}`,
      'In each zone, from must be less than to. List the zones in increasing order, without overlap.',
    );
}

export function biasCurve(design: SequentialDesign, { effects, adaptation }: BiasRequest): BiasCurve {
  checkOneSided(design.spec, 'A bias curve');
  const boundary = plannedBoundary(design);
  if (adaptation) checkAdaptation(adaptation, design.looks.length);
  checkWork(boundary.information, adaptation);
  const { endpoint, maxSize } = scalesOf(design);
  const { toTheta, toEffect, designEffect, direction } = endpoint.scale;
  const thetaPerDrift = toTheta(designEffect) / design.drift;
  const biasOf = (drift: number): number => {
    if (!adaptation) return biasAt(boundary, drift);
    let bias = 0;
    visitEndings(boundary, drift, adaptation, (chance, estimate) => {
      bias += chance * (estimate - drift);
    });
    return bias;
  };
  const largestFactor = Math.max(1, ...(adaptation?.zones.map(({ factor }) => factor) ?? []));
  const estimatedBias = tabulated(biasOf, 0.4 / Math.sqrt(largestFactor));

  const scenarios = curveEffects(endpoint, effects).map((effect) => {
    const drift = Math.max(-LARGEST_DRIFT, Math.min(LARGEST_DRIFT, toTheta(effect) / thetaPerDrift));
    let [bias, correction, power, information] = [0, 0, 0, 0];
    visitEndings(boundary, drift, adaptation, (chance, estimate, reached, rejected) => {
      bias += chance * (estimate - drift);
      if (chance > 1e-10) correction += chance * estimatedBias(estimate);
      if (rejected) power += chance;
      information += chance * reached;
    });
    return {
      effect,
      bias: direction * thetaPerDrift * bias,
      adjustedBias: direction * thetaPerDrift * (bias - correction),
      adjustedEstimate: toEffect(toTheta(effect) - thetaPerDrift * bias),
      power: Math.min(1, power),
      expectedSize: information * maxSize,
    };
  });
  return { scenarios, warnings: [] };
}

// The effect and the null hypothesis in words.

import type { EffectScale } from '../../endpoints/endpoint.ts';
import type { ShownEndpoint } from '../endpoints/index.ts';
import { endpointWords } from '../endpoints/index.ts';
import { significant } from '../figures.ts';

/** "hazard ratio (treatment over control)". */
export function effectName(spec: ShownEndpoint, { name }: EffectScale): string {
  const { contrast } = endpointWords(spec);
  return contrast ? `${name} (${contrast})` : name;
}

/** "hazard ratio ≥ 1". */
export function nullHypothesis({ name, nullEffect, direction }: EffectScale, sides: number): string {
  return `${name} ${sides === 2 ? '=' : direction > 0 ? '≤' : '≥'} ${significant(nullEffect)}`;
}

/** Whether the null allows the treatment to be somewhat worse than control. */
export function isNonInferiority(spec: ShownEndpoint, scale: EffectScale): boolean {
  return endpointWords(spec).contrast !== undefined && scale.toTheta(scale.ratio ? 1 : 0) > 0;
}

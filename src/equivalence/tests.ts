// Equivalence as two one-sided tests (Schuirmann 1987). Each is an ordinary design whose null is one margin.
import type { EndpointSpec } from '../../schemas/design/endpoints.ts';
import type { MonitoredDesign } from '../design/stored.ts';
import { scalesOf } from '../design/stored.ts';
import type { Endpoint } from '../endpoints/endpoint.ts';
import { endpointOf, marginsOf, withNull } from '../endpoints/index.ts';
import { invalid, quoted, Refusal } from '../refusal.ts';

export type Margin = 'lower' | 'upper';

/** The test of the margin nearer to the design effect comes first. A design's information is that test's. */
export type Pair<Each> = readonly [Each, Each];

export function both<From, To>([nearer, farther]: Pair<From>, make: (each: From, i: number) => To): Pair<To> {
  return [make(nearer, 0), make(farther, 1)];
}

/** The lower margin's null is rejected by high estimates. */
export function marginOf({ scale }: Endpoint): Margin {
  return scale.direction > 0 ? 'lower' : 'upper';
}

export function isEquivalence({ endpoint }: { endpoint: EndpointSpec }): boolean {
  return marginsOf(endpoint) !== undefined;
}

function oneSided(spec: EndpointSpec, margin: Margin): { spec: EndpointSpec; distance: number } {
  const { lower = Number.NaN, upper = Number.NaN } = marginsOf(spec) ?? {};
  const value = margin === 'lower' ? lower : upper;
  const refuse = (reason: string): Refusal =>
    invalid(`/endpoint/equivalence/${margin}`, `${margin} is ${value}, but ${reason}`);
  if (!(lower < upper)) throw refuse(`it must be below upper, which is ${upper}.`);
  const own = withNull(spec, value);
  let endpoint: Endpoint;
  try {
    endpoint = endpointOf(own);
  } catch (error) {
    if (!(error instanceof Refusal && error.message.includes('nullEffect'))) throw error;
    throw refuse(`it cannot serve as a nullEffect: ${error.message}`);
  }
  const { scale } = endpoint;
  if (scale.ratio && !(value >= 0.001 && value <= 1000)) {
    throw refuse(`a margin for a ${scale.name} lies from 0.001 to 1000. Give the ratio, not its logarithm.`);
  }
  if (marginOf(endpoint) === margin) return { spec: own, distance: scale.toTheta(scale.designEffect) };
  throw refuse(`the design’s ${scale.name}, ${quoted(scale.designEffect)}, must lie between the margins.`);
}

export function oneSidedSpecs(spec: EndpointSpec): Pair<EndpointSpec> {
  const [lower, upper] = [oneSided(spec, 'lower'), oneSided(spec, 'upper')];
  return upper.distance < lower.distance * (1 - 1e-9) ? [upper.spec, lower.spec] : [lower.spec, upper.spec];
}

/** The stored design as each test reads it: the same looks and bounds, with that test's own information. */
export function oneSidedDesigns<Design extends MonitoredDesign>(design: Design): Pair<Design> {
  const [nearer, farther] = both(oneSidedSpecs(design.spec.endpoint), (endpoint) => ({
    ...design,
    spec: { ...design.spec, endpoint },
  }));
  const max = endpointOf(farther.spec.endpoint).informationAt(scalesOf(nearer).maxSize);
  return [nearer, { ...farther, information: { ...design.information, max } }];
}

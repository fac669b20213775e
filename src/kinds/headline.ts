// The few figures by which designs of any kind are listed and swept. A kind may lack any of them.
import type { Sizes } from '../../schemas/design/design.ts';

type Measure = number | Partial<Sizes>;

/** Where stored designs keep them. */
export interface HeadlineSource {
  spec?: { alpha?: number; endpoint?: { type?: string } };
  alpha?: number;
  power?: number;
  inflationFactor?: number;
  looks?: { sampleSize?: number; events?: number }[];
  information?: Measure;
  sampleSize?: Measure;
  events?: Measure;
  duration?: Measure;
}

export interface Headline {
  endpoint?: string;
  looks?: number;
  alpha?: number;
  power?: number;
  sampleSize?: number;
  events?: number;
}

const maximum = (measure?: Measure): number | undefined =>
  typeof measure === 'object' ? measure.max : measure;

export function headlineOf({ spec, alpha, power, looks, sampleSize, events }: HeadlineSource): Headline {
  return {
    endpoint: spec?.endpoint?.type,
    looks: looks?.length,
    alpha: spec?.alpha ?? alpha,
    power,
    sampleSize: maximum(sampleSize) ?? looks?.at(-1)?.sampleSize,
    events: maximum(events) ?? looks?.at(-1)?.events,
  };
}
